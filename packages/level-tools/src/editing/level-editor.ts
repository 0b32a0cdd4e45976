import { GltfEditor, writeGltfFile } from "@babylon-portals/core/gltf";
import {
  isFallback,
  MESHOPT,
  meshoptSpanOf,
  requireExtension,
  type BufferView,
  type LevelJson,
  type Span,
} from "../files/json.js";
import type { LevelFile } from "../files/level-file.js";
import { decodeMeshopt, encodeMeshopt, loadMeshopt } from "./meshopt.js";

/** How the bytes of a view are to be compressed. */
export interface MeshoptForm {
  /** One of `MESHOPT`. */
  readonly extension: string;
  readonly byteStride: number;
  readonly mode: string;
  readonly filter?: string;
  /** Whether each triangle must start at the same corner. */
  readonly isExact: boolean;
}

/** A copy of a level to change. What it had keeps its meaning, and what the changes leave unused is taken out. */
export class LevelEditor {
  readonly json: LevelJson;
  private readonly editor: GltfEditor;
  /** The compressed bytes of the level's own views. */
  private readonly sources = new Map<object, Uint8Array>();

  private constructor({ json, rest, buffers }: LevelFile) {
    this.json = structuredClone(json);
    this.editor = new GltfEditor({ json: this.json, rest }, buffers);
    for (const view of this.json.bufferViews ?? []) {
      const { buffer = -1, byteOffset = 0, byteLength = 0 } = meshoptSpanOf(view) ?? {};
      if (buffers[buffer])
        this.sources.set(view, buffers[buffer].subarray(byteOffset, byteOffset + byteLength));
    }
  }

  static async of(level: LevelFile): Promise<LevelEditor> {
    await loadMeshopt();
    return new LevelEditor(level);
  }

  /** Why a node's mesh must keep its vertices and triangles as they are; null if it need not. */
  whyLeftAlone(node: number): string | null {
    return this.editor.whyLeftAlone(node);
  }

  /** Gives the view's index. `fields` are those that do not say where the bytes are. */
  addView(
    bytes: Uint8Array,
    fields: { target?: number; byteStride?: number } = {},
    form?: MeshoptForm,
  ): number {
    const view = { ...fields, ...(form ? this.compress(bytes, form) : this.editor.append(bytes)) };
    return (this.json.bufferViews ??= []).push(view) - 1;
  }

  /** As a .glb or a .gltf that needs no other file for its buffers. */
  finish(isBinary = true): Uint8Array {
    const file = this.editor.finish(isBinary, (part, shorten) => {
      const view = part as BufferView;
      const span = meshoptSpanOf(view)!;
      // With no filter, the bytes come back as they were stored, so nothing is rounded again.
      const bytes = shorten(decodeMeshopt(this.sources.get(view)!, { ...span, filter: undefined }));
      const extension = MESHOPT.find((name) => view.extensions![name])!;
      const { extensions, ...place } = this.compress(bytes, { ...span, extension, isExact: true });
      Object.assign(span, extensions![extension]);
      Object.assign(view, place);
    });
    return writeGltfFile(file);
  }

  private compress(bytes: Uint8Array, form: MeshoptForm): BufferView {
    const { extension, byteStride, filter } = form;
    const { encoded, mode } = encodeMeshopt(bytes, byteStride, form.mode, form.isExact);
    const span = {
      ...this.editor.append(encoded),
      byteStride,
      count: bytes.length / byteStride,
      mode,
      filter,
    };
    return { ...this.reserveFallback(extension, bytes.length), extensions: { [extension]: span } };
  }

  /** A compressed view names a place in a buffer with no data. A file with uncompressed copies there is now out of date. */
  private reserveFallback(extension: string, byteLength: number): Span {
    const buffers = this.json.buffers!;
    if (!buffers.some(isFallback))
      buffers.push({ byteLength: 0, extensions: { [extension]: { fallback: true } } });
    const buffer = buffers.findIndex(isFallback);
    delete buffers[buffer].uri;
    requireExtension(this.json, extension);
    const byteOffset = Math.ceil(buffers[buffer].byteLength / 4) * 4;
    buffers[buffer].byteLength = byteOffset + byteLength;
    return { buffer, byteOffset, byteLength };
  }
}
