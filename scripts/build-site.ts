// `npm run site`: builds the manual, the API reference and the demo into one static site.
// `--built` takes the demo as it was last built, and `--no-demo` leaves it out.
import { cpSync, readFileSync } from "node:fs";
import path from "node:path";
import { Application, DocumentReflection, JSX, ReflectionKind, TSConfigReader } from "typedoc";
import { PACKAGES, ROOT, run } from "./workspace.js";

const SITE = path.join(ROOT, "site");
const DEMO = path.join(ROOT, "packages/demo-app");
const CONTENTS = path.join(ROOT, "docs/README.md");

interface Manifest {
  readonly name: string;
  readonly exports: Record<string, string | Record<string, string> | null>;
}

/** The source file of each published entry, with the name that an app imports it by. */
function entries(): Map<string, string> {
  const found = new Map<string, string>();
  for (const folder of Object.values(PACKAGES)) {
    const { name, exports } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) as Manifest;
    for (const [subpath, target] of Object.entries(exports)) {
      const source = typeof target === "object" && target?.["@babylon-portals/source"];
      if (source) found.set(path.join(folder, source), path.posix.join(name, subpath));
    }
  }
  return found;
}

/** In the order of the lists that end the contents page. */
function pages(): string[] {
  const links = readFileSync(CONTENTS, "utf8").matchAll(/^\| \[[^\]]+\]\(([\w-]+\.md)\)/gm);
  const listed = Array.from(links, ([, file]) => path.join(ROOT, "docs", file));
  return [CONTENTS, ...listed, path.join(ROOT, "CONTRIBUTING.md")];
}

const modules = entries();
const app = await Application.bootstrap(
  {
    name: "babylon-portals",
    readme: path.join(ROOT, "README.md"),
    projectDocuments: pages(),
    entryPoints: [...modules.keys()],
    tsconfig: path.join(ROOT, "tsconfig.json"),
    skipErrorChecking: true,
    excludeInternal: true,
    excludeExternals: true,
    disableSources: true,
    sortEntryPoints: false,
    searchInDocuments: true,
    searchInComments: true,
    headings: { readme: false, document: true },
    navigation: { includeFolders: false },
    highlightLanguages: ["typescript", "javascript", "json", "sh", "html", "python", "yaml"],
    validation: { notExported: false },
    treatValidationWarningsAsErrors: true,
  },
  [new TSConfigReader()],
);
const project = await app.convert();
if (!project) throw new Error("TypeDoc could not read the source.");

// TypeDoc names both after their files.
for (const page of project.getReflectionsByKind(ReflectionKind.Document)) {
  const title = page instanceof DocumentReflection && /^# (.*)\n/.exec(page.content[0].text);
  if (title) [page.name, page.content[0].text] = [title[1], title.input.slice(title[0].length)];
}
for (const module of project.getChildrenByKind(ReflectionKind.Module))
  module.name = modules.get(project.getSymbolIdFromReflection(module)?.fileName ?? "") ?? module.name;

const hasDemo = !process.argv.includes("--no-demo");
// TypeDoc's own links would have to be absolute, and the site may be served from any folder.
app.renderer.hooks.on("sidebar.begin", (context) => {
  const link = JSX.createElement("a", { href: context.relativeURL("demo/index.html") }, "▶ Run the demo");
  return JSX.createElement("nav", { class: "tsd-navigation" }, hasDemo && link);
});

app.validate(project);
await app.generateDocs(project, SITE);
if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error("The site has faults. See above.");

if (hasDemo && !process.argv.includes("--built")) run(DEMO, "npm", ["run", "build"]);
if (hasDemo) cpSync(path.join(DEMO, "dist"), path.join(SITE, "demo"), { recursive: true });
console.log(`The site is in ${SITE}. Serve that folder with any web server.`);
