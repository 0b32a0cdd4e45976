import { PROPERTIES } from "@babylon-portals/core/edit";
import type { Document, Primitive } from "@gltf-transform/core";
import { compressionOf } from "../editing/compression.js";
import { FLOAT, pickVertices, type Attribute, type Geometry, type Values } from "../editing/geometry.js";
import type { LevelEditor } from "../editing/level-editor.js";
import { writePrimitive } from "../editing/primitive-writer.js";
import type { LevelJson } from "../files/json.js";
import type { Chart, Surface } from "./surfaces.js";

const { lightmapPage, lightmapUvSet } = PROPERTIES.node;
/** Babylon reads six UV sets. */
const LAST_UV_SET = 5;

export const uvName = (set: number): string => `TEXCOORD_${set}`;

/** How many UV sets a primitive has. */
export function uvSetCountOf(primitive: Primitive): number {
  return primitive.listSemantics().filter((name) => name.startsWith("TEXCOORD_")).length;
}

/** The first UV set, from 1, that no mesh of the level uses. The set of an earlier lightmap counts as free. */
export function freeUvSetOf(document: Document): number {
  const counts = document
    .getRoot()
    .listNodes()
    .flatMap((node) => {
      const earlier = node.getExtras()[lightmapUvSet.key];
      return typeof earlier === "number"
        ? earlier
        : (node.getMesh()?.listPrimitives().map(uvSetCountOf) ?? []);
    });
  const set = counts.reduce((most, count) => Math.max(most, count), 1);
  if (set > LAST_UV_SET) throw new Error("The level uses all six UV sets, so none is left for a lightmap.");
  return set;
}

/** Gives each node a mesh of its own, with the lightmap's UVs beside all that it had. */
export async function applyCharts(
  editor: LevelEditor,
  charts: ReadonlyMap<Surface, Chart>,
  uvSet: number,
): Promise<void> {
  const { json } = editor;
  const [nodes, meshes] = [json.nodes!, json.meshes!];
  const userCounts = meshes.map(() => 0);
  for (const { mesh } of nodes) if (mesh !== undefined) userCounts[mesh]++;
  for (const index of new Set(Array.from(charts.keys(), ({ nodeIndex }) => nodeIndex))) {
    const shared = nodes[index].mesh!;
    // The last node that uses a mesh keeps it, so no mesh is left unused.
    if (--userCounts[shared] > 0) nodes[index].mesh = meshes.push(structuredClone(meshes[shared])) - 1;
  }
  for (const [surface, chart] of charts) {
    const node = nodes[surface.nodeIndex];
    const { primitives } = meshes[node.mesh!];
    const old = primitives[surface.primitiveIndex];
    const geometry = withUvs(json, surface, chart, uvSet);
    primitives[surface.primitiveIndex] = await writePrimitive(editor, old, geometry, {
      compression: compressionOf(json, old),
    });
    node.extras = { ...(node.extras as object), [lightmapPage.key]: chart.page, [lightmapUvSet.key]: uvSet };
  }
}

/** A vertex is split wherever its corners lie in different places of the lightmap. */
export function splitVertices(
  { corners }: Surface,
  { uvs }: Chart,
): { sources: number[]; uvs: Float32Array<ArrayBuffer>; indices: number[] } {
  const numbers = new Map<string, number>();
  const firstCorners: number[] = [];
  const indices = Array.from(corners, (vertex, corner) => {
    const key = `${vertex} ${uvs[corner * 2]} ${uvs[corner * 2 + 1]}`;
    if (!numbers.has(key)) numbers.set(key, firstCorners.push(corner) - 1);
    return numbers.get(key)!;
  });
  return {
    sources: firstCorners.map((corner) => corners[corner]),
    uvs: new Float32Array(firstCorners.length * 2).map((_, at) => uvs[firstCorners[at >> 1] * 2 + (at & 1)]),
    indices,
  };
}

function withUvs(
  { nodes, meshes, accessors }: LevelJson,
  surface: Surface,
  chart: Chart,
  uvSet: number,
): Geometry {
  const { primitive, nodeIndex, primitiveIndex } = surface;
  const inFile = meshes![nodes![nodeIndex].mesh!].primitives[primitiveIndex];
  const { sources, uvs, indices } = splitVertices(surface, chart);
  const attributes = new Map<string, Attribute>();
  for (const [name, index] of Object.entries(inFile.attributes)) {
    const values = primitive.getAttribute(name)!.getArray() as Values;
    attributes.set(name, pickVertices({ accessor: accessors![index!], values }, sources));
  }
  const accessor = { type: "VEC2", componentType: FLOAT };
  // glTF allows no gap among the sets.
  for (let set = uvSetCountOf(primitive); set < uvSet; set++)
    attributes.set(uvName(set), { accessor, values: new Float32Array(uvs.length) });
  attributes.set(uvName(uvSet), { accessor, values: uvs });
  return { attributes, corners: indices, indexAccessor: accessors![inFile.indices ?? -1] };
}
