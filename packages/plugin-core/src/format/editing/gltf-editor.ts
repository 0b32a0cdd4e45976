import type { GltfFile, GltfJson } from "../gltf-file.js";
import { BufferStore } from "./buffer-store.js";
import { closeGaps, lengthOfRanges, pickRanges } from "./byte-ranges.js";
import { ForeignData } from "./foreign-data.js";
import { meshoptSpanOf, partsOf, referencesTo, type Accessor, type Gltf, type View } from "./parts.js";
import { Pruner } from "./pruning.js";

const FLOAT = 5126;
const POINTS = 0;
const COMPONENT_SIZES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

/**
 * Changes the meshes of a file, and keeps the meaning of the extensions and extras that it does not know.
 * Change `json` in place: add to its lists, and take nothing out of them. Then call `finish`, once.
 */
export class GltfEditor {
  readonly json: GltfJson;
  /** @internal */
  readonly _foreign: ForeignData;
  private readonly gltf: Gltf;
  private readonly store: BufferStore;
  private readonly pruner: Pruner;

  /** @param buffers - The bytes of each buffer, or null to leave it where it is. Default: those that are in the file. */
  constructor(file: GltfFile, buffers?: readonly (Uint8Array | null)[]) {
    this.json = file.json;
    this.gltf = partsOf(file.json);
    this._foreign = new ForeignData(this.gltf);
    this.store = new BufferStore(file, buffers);
    this.pruner = new Pruner(this.gltf, this._foreign.mentions);
  }

  /** Why a node's mesh must keep its vertices and triangles as they are; null if it need not. */
  whyLeftAlone(node: number): string | null {
    return this._foreign.whyNotRebuilt(node) ?? null;
  }

  /** Adds bytes to a buffer, and says where they are. */
  append(bytes: Uint8Array): { buffer: number; byteOffset: number; byteLength: number } {
    return this.store.append(bytes);
  }

  /**
   * The file as a .glb or a .gltf, without the meshes, accessors, views and bytes that the changes have left unused.
   *
   * @param recode - For a view that meshopt has compressed and that is only partly used: it must decode the view, pass the
   * bytes through `shorten`, and store the result. Without it, such a view stays whole.
   */
  finish(
    isBinary: boolean,
    recode?: (view: object, shorten: (bytes: Uint8Array) => Uint8Array) => void,
  ): GltfFile {
    const { gltf, pruner, store } = this;
    const origin = (): Accessor => ({
      componentType: FLOAT,
      type: "VEC3",
      count: 1,
      min: [0, 0, 0],
      max: [0, 0, 0],
    });
    let point: number | undefined;
    pruner.prune("meshes", () => {
      point ??= (gltf.accessors ??= []).push(origin()) - 1;
      return { primitives: [{ attributes: { POSITION: point }, mode: POINTS }] };
    });
    pruner.prune("accessors", origin);
    let byte: View | undefined;
    pruner.prune("bufferViews", () => ({ ...(byte ??= store.append(new Uint8Array(1))) }));
    this.shortenViews(recode);
    store.pack((buffer) => pruner.holds(buffer));
    pruner.prune("buffers", () => ({ byteLength: 1, uri: "data:application/octet-stream;base64,AA==" }));
    return store.embed(isBinary);
  }

  /** Exporters put many accessors in one view, so a view that is still used may hold bytes that are not. */
  private shortenViews(recode: Parameters<GltfEditor["finish"]>[1]): void {
    const { gltf, pruner, store } = this;
    const accessors = new Set<unknown>(gltf.accessors);
    const users = (gltf.bufferViews ?? []).map((): unknown[] => []);
    for (const { holder, index } of referencesTo(gltf, "bufferViews")) users[index]?.push(holder);
    gltf.bufferViews?.forEach((view, index) => {
      const packed = meshoptSpanOf(view);
      const isHeld = pruner.holds(view) || pruner.holds(gltf.buffers![(packed ?? view).buffer]);
      const isAllAccessors = users[index].length > 0 && users[index].every((user) => accessors.has(user));
      if (isHeld || !isAllAccessors) return;
      const own = users[index] as Accessor[];
      const bytes = store.read(packed ?? view);
      if (!bytes || (packed && !recode)) return;
      const unit = packed ? packed.byteStride * (packed.mode === "TRIANGLES" ? 3 : 1) : view.byteStride || 4;
      const ranges = closeGaps(own, (accessor) => lengthIn(view, accessor), unit, view.byteLength);
      if (lengthOfRanges(ranges) === view.byteLength) return;
      if (packed) recode!(view, (decoded) => pickRanges(decoded, ranges));
      else Object.assign(view, store.append(pickRanges(bytes, ranges)));
    });
  }
}

function lengthIn({ byteStride }: View, { type, componentType, count }: Accessor): number {
  const rows = Number(type.at(-1)) || 1;
  const size = rows * COMPONENT_SIZES[componentType];
  // Each column of a matrix starts at a multiple of four bytes.
  const element = type.startsWith("MAT") ? rows * Math.ceil(size / 4) * 4 : size;
  return (count - 1) * (byteStride || element) + element;
}
