// What a file holds, as another library reads it.
import { binaryChunkOf, parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { Logger, NodeIO, type Document, type GLTF, type Mesh, type Node } from "@gltf-transform/core";
import {
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { MeshoptDecoder, MeshoptEncoder } from "meshoptimizer";

await Promise.all([MeshoptDecoder.ready, MeshoptEncoder.ready]);
export const codecs = new NodeIO()
  .setLogger(new Logger(Logger.Verbosity.SILENT))
  .registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression, KHRMeshQuantization])
  .registerDependencies({
    "draco3d.encoder": await draco.createEncoderModule(),
    "draco3d.decoder": await draco.createDecoderModule(),
    "meshopt.encoder": MeshoptEncoder,
    "meshopt.decoder": MeshoptDecoder,
  });

interface Span {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

/** A .glb, or a .gltf that needs no other file. */
export class Contents {
  private constructor(
    readonly bytes: Uint8Array,
    readonly json: GLTF.IGLTF,
    readonly document: Document,
  ) {}

  static async of(bytes: Uint8Array): Promise<Contents> {
    const file = parseGltfFile(bytes);
    const document = file.rest
      ? await codecs.readBinary(writeGltfFile(file))
      : await codecs.readJSON({ json: structuredClone(file.json) as GLTF.IGLTF, resources: {} });
    return new Contents(bytes, file.json as GLTF.IGLTF, document);
  }

  get nodes(): Node[] {
    return this.document.getRoot().listNodes();
  }

  /** As they are stored. */
  bytesOfView(index: number): number[] {
    const { buffer, byteOffset = 0, byteLength } = this.spanOf(this.json.bufferViews![index]);
    const { uri } = this.json.buffers![buffer];
    const all = uri ? Buffer.from(uri.split(",")[1], "base64") : binaryChunkOf(parseGltfFile(this.bytes))!;
    return Array.from(all.subarray(byteOffset, byteOffset + byteLength));
  }

  /** The most bytes in a row that no view of a buffer uses, or no accessor of a view. */
  get longestGap(): number {
    const { buffers = [], bufferViews = [], accessors = [] } = this.json;
    const sizes = this.document
      .getRoot()
      .listAccessors()
      .map((each) => each.getElementSize() * each.getComponentSize());
    const inBuffers = buffers.map(({ byteLength }, index) => {
      const spans = bufferViews.flatMap((view) => [view, this.spanOf(view)]);
      return longestGapIn(
        byteLength,
        spans.filter(({ buffer }) => buffer === index),
      );
    });
    const inViews = bufferViews.map(({ byteLength, byteStride }, index) => {
      const spans = accessors.flatMap(({ bufferView, byteOffset, count }, i) =>
        bufferView === index ? { byteOffset, byteLength: count * (byteStride ?? sizes[i]) } : [],
      );
      return spans.length > 0 ? longestGapIn(byteLength, spans) : 0;
    });
    return Math.max(...inBuffers, ...inViews);
  }

  private spanOf(view: GLTF.IBufferView): Span {
    return (view.extensions?.EXT_meshopt_compression as Span | undefined) ?? view;
  }
}

function longestGapIn(length: number, spans: Omit<Span, "buffer">[]): number {
  let [longest, end] = [0, 0];
  for (const { byteOffset = 0, byteLength } of spans.toSorted(
    (a, b) => (a.byteOffset ?? 0) - (b.byteOffset ?? 0),
  ))
    [longest, end] = [Math.max(longest, byteOffset - end), Math.max(end, byteOffset + byteLength)];
  return Math.max(longest, length - end);
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/**
 * Sums over some triangles that depend on their places, their fronts and their attributes, but not on their order or on
 * which mesh has them. UVs are left out, as a lightmap adds some.
 */
export function sumsOf(
  placed: readonly (readonly [Mesh | null, matrix?: number[]])[],
): Record<string, number> {
  const sums: Record<string, number> = { triangles: 0 };
  const add = (key: string, value: number): void => void (sums[key] = (sums[key] ?? 0) + value);
  for (const [mesh, m = IDENTITY] of placed) {
    for (const primitive of mesh?.listPrimitives() ?? []) {
      const [positions, indices] = [primitive.getAttribute("POSITION")!, primitive.getIndices()];
      for (let first = 0; first + 2 < (indices ?? positions).getCount(); first += 3) {
        const vertices = [0, 1, 2].map((k) => indices?.getScalar(first + k) ?? first + k);
        const [a, b, c] = vertices.map((vertex) => {
          const [x, y, z] = positions.getElement(vertex, [0, 0, 0]);
          return [0, 1, 2].map((k) => x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k]);
        });
        const cross = (i: number, j: number): number =>
          (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
        const front = [cross(1, 2), cross(2, 0), cross(0, 1)];
        const weight = 2 + Math.sin([a, b, c].reduce((sum, [x, y, z]) => sum + x + 2 * y + 3 * z, 0) / 3);
        add("triangles", 1);
        add("area", weight * Math.hypot(...front));
        add("front", weight * (front[0] + 2 * front[1] + 3 * front[2]));
        for (const name of primitive.listSemantics().filter((each) => /^(_|COLOR)/.test(each)))
          for (const vertex of vertices)
            add(name, weight * primitive.getAttribute(name)!.getElement(vertex, [0])[0]);
      }
    }
  }
  return sums;
}

export function sumsOfNodes(nodes: readonly Node[]): Record<string, number> {
  return sumsOf(nodes.map((node) => [node.getMesh(), node.getWorldMatrix()]));
}
