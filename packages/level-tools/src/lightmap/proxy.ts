import { PROPERTIES } from "@babylon-portals/core/edit";
import type { Accessor, Document, Material, Primitive, TypedArray } from "@gltf-transform/core";
import { splitVertices, uvName } from "./apply-charts.js";
import type { Chart, Surface } from "./surfaces.js";

const LIGHTS = "KHR_lights_punctual";

/** The vertices that share a material and a page. */
interface Batch {
  readonly material: Material | null;
  readonly page: number;
  readonly attributes: Map<string, number[]>;
  readonly indices: number[];
}

/** Replaces a document's scene with the lights, and one mesh of all the surfaces in the world's space. */
export function turnIntoProxy(document: Document, charts: ReadonlyMap<Surface, Chart>, uvSet: number): void {
  const batches: Batch[] = [];
  for (const [surface, chart] of charts) {
    const material = surface.primitive.getMaterial();
    const { attributes, indices } = verticesOf(surface, chart, uvSet);
    const fits = (batch: Batch): boolean =>
      batch.material === material &&
      batch.page === chart.page &&
      batch.attributes.has("NORMAL") === attributes.has("NORMAL");
    if (!batches.some(fits))
      batches.push({
        material,
        page: chart.page,
        attributes: new Map([...attributes.keys()].map((name) => [name, []])),
        indices: [],
      });
    const batch = batches.find(fits)!;
    const first = batch.attributes.get("POSITION")!.length / 3;
    for (const index of indices) batch.indices.push(first + index);
    for (const [name, values] of attributes) {
      const all = batch.attributes.get(name)!;
      for (const value of values) all.push(value);
    }
  }
  replaceScene(document, batches);
}

function verticesOf(surface: Surface, chart: Chart, uvSet: number): Pick<Batch, "attributes" | "indices"> {
  const { primitive, positions, node, isMirrored } = surface;
  const { sources, uvs, indices } = splitVertices(surface, chart);
  const read = (name: string, blank: number[]): number[][] =>
    sources.map(
      (vertex) =>
        primitive
          .getAttribute(name)
          ?.getElement(vertex, [...blank])
          .slice(0, blank.length) ?? blank,
    );
  const attributes = new Map([
    ["POSITION", sources.flatMap((vertex) => [...positions.subarray(vertex * 3, vertex * 3 + 3)])],
    ["COLOR_0", read("COLOR_0", [1, 1, 1]).flat()],
    ...Array.from({ length: uvSet }, (_, set): [string, number[]] => [
      uvName(set),
      read(uvName(set), [0, 0]).flat(),
    ]),
    [uvName(uvSet), [...uvs]],
  ]);
  if (primitive.getAttribute("NORMAL")) {
    const matrix = node.getWorldMatrix();
    attributes.set(
      "NORMAL",
      read("NORMAL", [0, 1, 0]).flatMap((normal) => transformNormal(normal, matrix, isMirrored ? -1 : 1)),
    );
  }
  return {
    attributes,
    indices: isMirrored ? indices.map((_, slot) => indices[slot + [0, 1, -1][slot % 3]]) : indices,
  };
}

/** Uses the cofactor matrix, which keeps a normal perpendicular to its surface under non-uniform scale. */
function transformNormal(normal: number[], m: number[], sign: number): number[] {
  const turned = [0, 1, 2].map((k) =>
    normal.reduce((sum, value, row) => {
      const [u, v, i, j] = [((row + 1) % 3) * 4, ((row + 2) % 3) * 4, (k + 1) % 3, (k + 2) % 3];
      return sum + value * (m[u + i] * m[v + j] - m[u + j] * m[v + i]);
    }, 0),
  );
  const length = Math.hypot(...turned);
  return length > 0 ? turned.map((value) => (sign * value) / length) : [0, 1, 0];
}

function replaceScene(document: Document, batches: readonly Batch[]): void {
  const root = document.getRoot();
  const materials = root.listMaterials();
  const old = [...root.listScenes(), ...root.listNodes(), ...root.listSkins(), ...root.listCameras()];
  const scene = document.createScene("proxy");
  (root.getDefaultScene() ?? root.listScenes()[0]).traverse((node) => {
    const light = node.getExtension(LIGHTS);
    // The baking script finds each light by its name.
    light?.setName(`light ${scene.listChildren().length}`);
    if (light)
      scene.addChild(
        document.createNode(node.getName()).setMatrix(node.getWorldMatrix()).setExtension(LIGHTS, light),
      );
  });
  for (const each of root.listMeshes()) for (const part of [...each.listPrimitives(), each]) part.dispose();
  for (const animation of root.listAnimations())
    for (const part of [...animation.listChannels(), ...animation.listSamplers(), animation]) part.dispose();
  const mesh = document.createMesh("proxy");
  for (const batch of batches) mesh.addPrimitive(primitiveOf(document, batch));
  for (const property of [...old, ...materials]) property.dispose();
  root.setDefaultScene(scene.addChild(document.createNode("proxy").setMesh(mesh)));
}

/** A modelling tool keeps a face's material through any edit, so that is what says its page. */
function primitiveOf(document: Document, { material, page, attributes, indices }: Batch): Primitive {
  const count = attributes.get("POSITION")!.length / 3;
  const marked = material?.clone() ?? document.createMaterial("plain").setMetallicFactor(0);
  marked.setName(`${marked.getName()} page ${page}`).setExtras({ [PROPERTIES.node.lightmapPage.key]: page });
  const primitive = document
    .createPrimitive()
    .setMaterial(marked)
    .setIndices(
      createAccessor(
        document,
        "SCALAR",
        count > 0xffff ? new Uint32Array(indices) : new Uint16Array(indices),
      ),
    );
  for (const [name, values] of attributes)
    primitive.setAttribute(
      name,
      createAccessor(document, values.length === 2 * count ? "VEC2" : "VEC3", new Float32Array(values)),
    );
  return primitive;
}

function createAccessor(
  document: Document,
  type: ReturnType<Accessor["getType"]>,
  array: TypedArray,
): Accessor {
  return document.createAccessor("", document.getRoot().listBuffers()[0]).setType(type).setArray(array);
}
