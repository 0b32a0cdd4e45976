// `npm run check:size`: fails if an entry of the built packages is over its budget.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { figure, heading, missedTargets, table, target } from "./report.js";

/** Budgets are in kilobytes. The imports that have none are only reported. */
const IMPORTS: readonly { names: string; from: string; budget?: number }[] = [
  { names: "RoomManager", from: "@babylon-portals/core", budget: 100 },
  { names: "RoomCuller", from: "@babylon-portals/core/lean", budget: 60 },
  { names: "RoomManager, mergeRooms", from: "@babylon-portals/core" },
  { names: "World", from: "@babylon-portals/core/world" },
];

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

heading("What is added to a small Babylon app, in kilobytes, minified and gzipped");
const app = await kilobytesOf("");
const rows = [];
for (const row of IMPORTS)
  rows.push({ ...row, added: (await kilobytesOf(`export { ${row.names} } from "${row.from}";`)) - app });
table(
  ["Imported", `Added to ${figure(app)}`],
  rows.map(({ names, added }) => [names, added]),
);
for (const { names, added, budget } of rows)
  if (budget !== undefined)
    target(`${names} adds ${added.toFixed(2)} kB (at most ${budget})`, added <= budget);
process.exitCode = missedTargets() > 0 ? 1 : 0;
