import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import type { Document, GLTF } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { add, mesh } from "../../../plugin-core/test/support/levels/level-node.js";
import { boxAround } from "../../../plugin-core/test/support/levels/boxes.js";
import { flat } from "../../../plugin-core/test/support/levels/samples.js";
import { cuboid, type Shape } from "../../../plugin-core/test/support/levels/shapes.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { codecs } from "./contents.js";

export const STORAGES = ["plain", "quantised", "Draco", "meshopt"] as const;
export type Storage = (typeof STORAGES)[number];

/** A bumpy square of `cells` by `cells`, two units wide. */
export function rug(cells: number, phase = 0): Shape {
  const shape: Shape = { positions: [], indices: [] };
  for (let i = 0; i <= cells; i++) {
    for (let j = 0; j <= cells; j++) {
      const [x, z, a] = [(2 * i) / cells, (2 * j) / cells, i * (cells + 1) + j];
      shape.positions.push(x, 0.2 + 0.1 * Math.sin(4 * x + phase) * Math.cos(3 * z), z);
      if (i < cells && j < cells)
        shape.indices.push(a, a + 1, a + cells + 2, a, a + cells + 2, a + cells + 1);
    }
  }
  return shape;
}

/** The flat, with copies of one mesh, a mesh of two primitives with a child, and rugs that are worth cutting. */
export async function furnishedFlat(
  storage: Storage = "plain",
  { cells = 6, change }: { cells?: number; change?: (document: Document) => void } = {},
): Promise<Uint8Array> {
  const stool = cuboid(boxAround([0, 0, 0], 0.25));
  const level = add(
    flat(),
    "room_hall",
    mesh("stool 1", stool, { position: [2, 1, 1] }),
    mesh("stool 2", stool, { position: [4, 1, 1] }),
    mesh("rug 1", rug(cells), { position: [0.5, 0, 2] }),
    mesh("rug 2", rug(cells, 1), { position: [3, 0, 2] }),
    {
      name: "shelf",
      shapes: [1, 2].map((y) => cuboid(boxAround([5, y, 5], 0.25))),
      children: [mesh("book", cuboid(boxAround([5, 2.5, 5], 0.125)))],
    },
  );
  const document = await codecs.readBinary(await writeGlb(level, { quantised: storage === "quantised" }));
  change?.(document);
  if (storage === "Draco") document.createExtension(KHRDracoMeshCompression).setRequired(true);
  if (storage === "meshopt") document.createExtension(EXTMeshoptCompression).setRequired(true);
  return codecs.writeBinary(document);
}

/** Gives each vertex of a node's mesh a value that depends on its place. */
export function addAttribute(document: Document, nodeIndex: number, name: string): void {
  const root = document.getRoot();
  for (const primitive of root.listNodes()[nodeIndex].getMesh()?.listPrimitives() ?? []) {
    const positions = primitive.getAttribute("POSITION")!;
    const values = new Float32Array(positions.getCount() * 3).map(
      (_, i) => (1 + Math.sin(positions.getElement(Math.floor(i / 3), [0, 0, 0])[i % 3] + (i % 3))) / 2,
    );
    primitive.setAttribute(
      name,
      document.createAccessor("", root.listBuffers()[0]).setType("VEC3").setArray(values),
    );
  }
}

export function jsonOf(bytes: Uint8Array): GLTF.IGLTF {
  return parseGltfFile(bytes).json as GLTF.IGLTF;
}

export function withJson(bytes: Uint8Array, change: (json: GLTF.IGLTF) => void): Uint8Array {
  const file = parseGltfFile(bytes);
  change(file.json as GLTF.IGLTF);
  return writeGltfFile(file);
}
