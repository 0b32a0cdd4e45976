import path from "node:path";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlWebpackPlugin from "html-webpack-plugin";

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
    // Core is compiled from its source, so it need not be built first.
    conditionNames: ["@babylon-portals/source", "..."],
    extensionAlias: { ".js": [".js", ".ts"] },
  },
  module: {
    rules: [
      { test: /\.ts$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.(css|svg)$/, type: "asset/resource" },
    ],
  },
  plugins: [new HtmlWebpackPlugin({ template: "src/index.html" })],
  optimization: { minimizer: [new EsbuildPlugin({ target: "es2022", exclude: /^assets\// })] },
  performance: false,
  stats: "errors-warnings",
  devServer: { host: "localhost", static: false, hot: false },
});
