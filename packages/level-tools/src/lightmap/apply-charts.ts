import { PROPERTIES } from "@babylon-portals/core/edit";
import type { Accessor, Document, Mesh, Node, Primitive, TypedArray } from "@gltf-transform/core";
import { TRIANGLES, type Chart, type Surface } from "./surfaces.js";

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
export function applyCharts(document: Document, charts: ReadonlyMap<Surface, Chart>, uvSet: number): void {
  const byNode = new Map<Node, Map<Primitive, Primitive>>();
  for (const [surface, chart] of charts) {
    const { node, primitive } = surface;
    if (!byNode.has(node)) byNode.set(node, new Map());
    byNode.get(node)!.set(primitive, withUvs(document, surface, chart, uvSet));
    node.setExtras({ ...node.getExtras(), [lightmapPage.key]: chart.page, [lightmapUvSet.key]: uvSet });
  }
  const replaced = new Set<Mesh>();
  for (const [node, primitives] of byNode) {
    const old = node.getMesh()!;
    const mesh = old.clone();
    for (const primitive of old.listPrimitives())
      mesh.removePrimitive(primitive).addPrimitive(primitives.get(primitive) ?? primitive.clone());
    node.setMesh(mesh);
    replaced.add(old);
  }
  // A mesh whose only parent is the document's root is used by no node.
  for (const mesh of replaced) if (mesh.listParents().length === 1) disposeMesh(mesh);
}

export function disposeMesh(mesh: Mesh): void {
  for (const primitive of mesh.listPrimitives()) primitive.dispose();
  mesh.dispose();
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

export function createAccessor(
  document: Document,
  type: ReturnType<Accessor["getType"]>,
  array: TypedArray,
): Accessor {
  return document.createAccessor("", document.getRoot().listBuffers()[0]).setType(type).setArray(array);
}

export function createIndices(document: Document, indices: readonly number[], vertexCount: number): Accessor {
  return createAccessor(
    document,
    "SCALAR",
    vertexCount > 0xffff ? new Uint32Array(indices) : new Uint16Array(indices),
  );
}

function withUvs(document: Document, surface: Surface, chart: Chart, uvSet: number): Primitive {
  const { sources, uvs, indices } = splitVertices(surface, chart);
  const primitive = surface.primitive
    .clone()
    .setMode(TRIANGLES)
    .setIndices(createIndices(document, indices, sources.length));
  for (const name of primitive.listSemantics()) {
    const old = primitive.getAttribute(name)!;
    const [values, size] = [old.getArray()!, old.getElementSize()];
    const copy = new (values.constructor as new (length: number) => TypedArray)(sources.length * size);
    sources.forEach((source, vertex) =>
      copy.set(values.subarray(source * size, (source + 1) * size), vertex * size),
    );
    primitive.setAttribute(
      name,
      createAccessor(document, old.getType(), copy).setNormalized(old.getNormalized()),
    );
  }
  // glTF allows no gap among the sets.
  for (let set = Math.min(uvSetCountOf(primitive), uvSet); set < uvSet; set++)
    primitive.setAttribute(uvName(set), createAccessor(document, "VEC2", new Float32Array(uvs.length)));
  return primitive.setAttribute(uvName(uvSet), createAccessor(document, "VEC2", uvs));
}
