import type { Document } from "@gltf-transform/core";
import { describeLeftAlone } from "../editing/left-alone.js";
import { pathsOf, readLevelFile } from "../files/level-file.js";
import { checkLevelOutput, writeLevel, type OutputFlags } from "../files/output.js";
import { applyCharts, freeUvSetOf } from "../lightmap/apply-charts.js";
import { readDocument } from "../lightmap/document.js";
import { matchTriangles, type Matching } from "../lightmap/match.js";
import { nodeCountOf, openForLightmap } from "../lightmap/open.js";
import { surfacesOf, triangleOf, type Surface } from "../lightmap/surfaces.js";
import { counted, type Progress, type Result } from "../terminal.js";

export interface UnmergeFlags extends OutputFlags {
  readonly uvSet?: number;
}

const MOST_LISTED = 8;

export async function unmerge(
  file: string,
  proxyFile: string,
  flags: UnmergeFlags,
  progress: Progress,
): Promise<Result> {
  const [level, proxy] = [await readLevelFile(file), await readLevelFile(proxyFile)];
  await checkLevelOutput(flags, level, ...pathsOf(proxy));
  const { document, editor, surfaces, leftAlone } = await openForLightmap(level, progress);
  progress.show("Matching triangles");
  const { charts, unmatched } = matchTriangles(
    surfaces,
    allSurfacesOf(await readDocument(proxy)),
    flags.uvSet,
  );
  if (unmatched.size > 0) return describeUnmatched(unmatched);

  const uvSet = freeUvSetOf(document);
  await applyCharts(editor, charts, uvSet);
  await writeLevel(flags.out, editor.finish(), level);
  const meshes = nodeCountOf(surfaces);
  return {
    hasFaults: false,
    data: { out: flags.out, meshes, uvSet, unmatched: [], leftAlone },
    lines: [
      ...leftAlone.map(describeLeftAlone),
      `Carried the UVs of ${counted(meshes, "mesh", "meshes")} into UV set ${uvSet}.`,
      `Wrote ${flags.out}.`,
    ],
  };
}

function allSurfacesOf(document: Document): Surface[] {
  return document.getRoot().listNodes().flatMap(surfacesOf);
}

function describeUnmatched(unmatched: Matching["unmatched"]): Result {
  const entries = [...unmatched].map(([surface, triangles]) => ({
    node: surface.node.getName(),
    primitive: surface.primitiveIndex,
    triangles,
    near: triangleOf(surface, triangles[0]).points[0],
  }));
  return {
    hasFaults: true,
    data: { out: null, unmatched: entries },
    lines: [
      ...entries.map(({ node, primitive, triangles, near }) => {
        const listed = `${triangles.slice(0, MOST_LISTED).join(", ")}${triangles.length > MOST_LISTED ? ", …" : ""}`;
        const place = near.map((value) => Number(value.toFixed(3))).join(", ");
        return `"${node}", primitive ${primitive}, has ${counted(triangles.length, "triangle")} with no match in the proxy: ${listed}, from near (${place}).`;
      }),
      "Nothing was written. Change only the proxy's UVs, and keep its triangles.",
    ],
  };
}
