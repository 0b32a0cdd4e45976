import path from "node:path";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlWebpackPlugin from "html-webpack-plugin";

/** The Inspector can open these, but the demo has no use for them and they would double its size. */
const UNUSED_EDITORS = ["gui", "node", "node-geometry", "node-particle", "node-render-graph"];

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
  plugins: [new HtmlWebpackPlugin({ template: "src/index.html" })],
  optimization: { minimizer: [new EsbuildPlugin({ target: "es2022", exclude: /^assets\// })] },
  performance: false,
  stats: "errors-warnings",
  devServer: { host: "localhost", static: false, hot: false },
});
