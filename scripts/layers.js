// The ESLint rule that keeps core's imports running one way. docs/architecture.md explains the layers.
import path from "node:path";

/** From the bottom up. A part imports only from itself and from the rows before its own. */
const LAYERS = [
  ["util/"],
  ["geometry/"],
  ["raster/", "format/"],
  ["finding/"],
  ["world/model/"],
  ["world/locate/"],
  ["world/build/", "world/cull/"],
  ["world/world-core."],
  ["world/occlusion/", "world/pvs/", "world/cells/", "world/explain-view."],
  ["world/world."],
  ["babylon/"],
  ["rooms/"],
  ["tracking/"],
  ["conversion/"],
  ["render/"],
  ["manager/"],
  [
    "features/occluders/",
    "features/lights/",
    "features/gameplay/",
    "features/pvs/",
    "features/passes/",
    "features/cells/",
  ],
  ["splitting/"],
  ["merge/"],
  ["room-manager."],
  ["saving/", "audit/", "debug/", "tools/"],
];
const PARTS = LAYERS.flatMap((row, layer) => row.map((prefix) => ({ prefix, layer })));
const FIRST_BABYLON_LAYER = LAYERS.findIndex((row) => row.includes("babylon/"));
const SOURCE = path.join(import.meta.dirname, "../packages/plugin-core/src");

/** The files at the top of the source that are in no layer are the package's entries. */
function partOf(file) {
  const name = path.relative(SOURCE, file).replaceAll(path.sep, "/");
  const entry = name.includes("/") ? undefined : { prefix: name, layer: LAYERS.length };
  return PARTS.find(({ prefix }) => name.startsWith(prefix)) ?? entry;
}

function faultOf(file, specifier) {
  const from = partOf(file);
  if (!from) return "This folder is in no layer: add it to scripts/layers.js.";
  if (specifier.startsWith("@babylon-portals/")) return "Entries are for users.";
  if (specifier.startsWith("@babylonjs/"))
    return from.layer < FIRST_BABYLON_LAYER ? "This layer works without Babylon." : null;
  if (!specifier.startsWith(".")) return null;
  const to = partOf(path.resolve(path.dirname(file), specifier));
  return to && (to === from || to.layer < from.layer)
    ? null
    : "Imports run one way: see docs/architecture.md.";
}

export const layers = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === "string" && faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};
