import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { figure, heading, table, target } from "./report.js";

const APP = `
  import { Engine } from "@babylonjs/core/Engines/engine.js";
  import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
  import { Scene } from "@babylonjs/core/scene.js";
  CreateBox("box", {}, new Scene(new Engine(document.querySelector("canvas"))));`;

async function kilobytesOf(code: string): Promise<number> {
  const stdin = { contents: APP + code, resolveDir: process.cwd() };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
}

export async function benchSize(): Promise<void> {
  heading("What is added to a small Babylon app, in kilobytes, minified and gzipped");
  const app = await kilobytesOf("");
  const added = async (names: string, entry = ""): Promise<[string, number]> => [
    names,
    (await kilobytesOf(`export { ${names} } from "@babylon-portals/core${entry}";`)) - app,
  ];
  const rows = [
    await added("RoomManager"),
    await added("RoomManager, mergeRooms"),
    await added("World", "/world"),
  ];
  table(["Imported", `Added to ${figure(app)}`], rows);
  target(`portal culling adds ${figure(rows[0][1])} kB (under 30)`, rows[0][1] < 30);
}
