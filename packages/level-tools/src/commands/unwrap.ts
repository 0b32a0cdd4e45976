import { describeLeftAlone } from "../editing/left-alone.js";
import { readLevelFile } from "../files/level-file.js";
import { checkLevelOutput, writeLevel, type OutputFlags } from "../files/output.js";
import { applyCharts, freeUvSetOf } from "../lightmap/apply-charts.js";
import { layOut, type AtlasOptions } from "../lightmap/atlas.js";
import { writeDocument } from "../lightmap/document.js";
import { nodeCountOf, openForLightmap } from "../lightmap/open.js";
import { turnIntoProxy } from "../lightmap/proxy.js";
import { counted, type Progress, type Result } from "../terminal.js";

export interface UnwrapFlags extends OutputFlags, AtlasOptions {
  readonly proxy?: string;
}

export async function unwrap(file: string, flags: UnwrapFlags, progress: Progress): Promise<Result> {
  const { out, proxy, size, padding } = flags;
  if (4 * padding >= size) throw new Error("--padding must be less than a quarter of --size.");
  const level = await readLevelFile(file);
  await checkLevelOutput(flags, level);
  if (proxy !== undefined) await checkLevelOutput({ out: proxy, overwrite: true }, level, file, out);
  const { document, editor, surfaces, leftAlone } = await openForLightmap(level, progress);
  const uvSet = freeUvSetOf(document);
  progress.show("Unwrapping", 0);
  const { charts, pageCount, shrunk } = await layOut(surfaces, flags, progress.of("Unwrapping").onProgress);

  progress.show("Writing");
  await applyCharts(editor, charts, uvSet);
  const outputs = new Map([[out, editor.finish()]]);
  if (proxy !== undefined) {
    turnIntoProxy(document, charts, uvSet);
    outputs.set(proxy, await writeDocument(document));
  }
  for (const [name, bytes] of outputs) await writeLevel(name, bytes, level);

  const meshes = nodeCountOf(surfaces);
  return {
    hasFaults: false,
    data: { out, proxy: proxy ?? null, meshes, pages: pageCount, size, uvSet, shrunk, leftAlone },
    lines: [
      ...leftAlone.map(describeLeftAlone),
      ...shrunk.map((name) => `"${name}" was given fewer texels, to fit on one page.`),
      `Unwrapped ${counted(meshes, "mesh", "meshes")} onto ${counted(pageCount, "page")} of ${size}×${size}, in UV set ${uvSet}.`,
      `Wrote ${[...outputs.keys()].join(" and ")}.`,
    ],
  };
}
