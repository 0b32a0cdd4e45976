// Builds the packages, and gathers them as the one package that an install from git gives. `--built` only gathers.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGES, ROOT, run } from "./workspace.js";

const gathered = path.join(ROOT, "dist");
// In a clone, npm prepares the package again for each `npx babylon-portals`.
if (process.env.npm_command === "exec" && existsSync(gathered)) process.exit();

if (!process.argv.includes("--built")) {
  for (const folder of Object.values(PACKAGES))
    run(folder, "tsc", ["-p", "tsconfig.build.json", "--noCheck"]);
  run(PACKAGES.core, "tsx", ["scripts/shorten-names.ts"]);
  run(PACKAGES.core, "tsx", ["scripts/build-script-tag.ts"]);
}

rmSync(gathered, { recursive: true, force: true });
for (const [name, folder] of Object.entries(PACKAGES)) {
  for (const part of ["dist", "src", "bin", "blender"].filter((each) => existsSync(path.join(folder, each))))
    cpSync(path.join(folder, part), path.join(gathered, name, part), { recursive: true });
}
// The command reads its version from here. A manifest must say again that its files are modules.
const { version } = JSON.parse(readFileSync(path.join(PACKAGES.tools, "package.json"), "utf8")) as {
  version: string;
};
writeFileSync(path.join(gathered, "tools/package.json"), JSON.stringify({ type: "module", version }));

// A user who installs from git has no package by core's own name.
for (const file of readdirSync(gathered, { recursive: true, encoding: "utf8" }).filter((each) =>
  /\.(js|d\.ts)$/.test(each),
)) {
  const toCore = path.relative(path.dirname(file), "core/dist").replaceAll(path.sep, "/");
  const text = readFileSync(path.join(gathered, file), "utf8");
  const relative = text.replace(
    /(from |import |import\()"@babylon-portals\/core\/?(\w*)"/g,
    (_, keyword: string, entry: string) => `${keyword}"${toCore}/${entry || "index"}.js"`,
  );
  if (!file.startsWith("core") && relative !== text) writeFileSync(path.join(gathered, file), relative);
}
