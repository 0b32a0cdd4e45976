import { exec } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlWebpackPlugin from "html-webpack-plugin";
import webpack from "webpack";

const ROOT = path.join(import.meta.dirname, "../..");

/** The Inspector can open these, but the demo has no use for them and they would double its size. */
const UNUSED_EDITORS = ["gui", "node", "node-geometry", "node-particle", "node-render-graph"];

let manual;
/** The manual takes some seconds to build, so `npm start` does that only when its link is first followed. */
function buildManualOnce(_request, _response, next) {
  manual ??= promisify(exec)("npm run site -- --no-demo", { cwd: ROOT });
  manual.then(() => next(), next);
}

export default (_, { mode }) => ({
  context: import.meta.dirname,
  entry: "./src/main.ts",
  output: {
    path: path.join(import.meta.dirname, "dist"),
    assetModuleFilename: "assets/[name][ext]",
    clean: true,
  },
  // The page's content security policy forbids eval, which webpack's default source maps use.
  devtool: mode === "development" ? "cheap-source-map" : false,
  resolve: {
    // The packages are compiled from their source, so they need not be built first.
    conditionNames: ["@babylon-portals/source", "..."],
    extensionAlias: { ".js": [".js", ".ts", ".tsx"] },
  },
  externals: Object.fromEntries(UNUSED_EDITORS.map((name) => [`@babylonjs/${name}-editor`, "var {}"])),
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022", jsx: "automatic" } },
      { test: /\.(css|svg)$/, type: "asset/resource" },
    ],
  },
  plugins: [
    new HtmlWebpackPlugin({ template: "src/index.html" }),
    // The built demo is a folder of the site.
    new webpack.DefinePlugin({
      MANUAL_URL: JSON.stringify(mode === "development" ? "manual/index.html" : "../index.html"),
    }),
  ],
  optimization: { minimizer: [new EsbuildPlugin({ target: "es2022", exclude: /^assets\// })] },
  performance: false,
  stats: "errors-warnings",
  devServer: {
    host: "localhost",
    hot: false,
    static: { directory: path.join(ROOT, "site"), publicPath: "/manual", watch: false },
    setupMiddlewares: (others) => [{ path: "/manual", middleware: buildManualOnce }, ...others],
  },
});
