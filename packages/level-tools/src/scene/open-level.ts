import type { RoomManager } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import { PNG } from "pngjs";
import { unlist, type Extensible, type LevelJson } from "../files/json.js";
import { concerning, type LevelFile } from "../files/level-file.js";
import { Package } from "../files/pack.js";
import type { Progress } from "../terminal.js";

/**
 * The extensions that affect what is drawn where. Others are not loaded: they may fetch files or start behaviours.
 * Without MSFT_lod the finest level is loaded at once, and not while the command is at work.
 */
const LOADED_EXTENSIONS =
  /^(KHR_(materials_|draco_|mesh_quantization|lights_punctual|node_visibility|texture_transform)|EXT_mesh_gpu_instancing)/;
/** A file may require these, and yet its geometry can be read without them. */
const HARMLESS_EXTENSIONS =
  /texture|lights|audio|animation|interactivity|xmp|selectability|hoverability|MSFT_lod/;

const INDEX_KEY = "index in file";

/** Loads a level and converts it. Every texture is one pixel, and nothing is fetched. */
export function openLevel(level: LevelFile, progress: Progress): Promise<RoomManager> {
  return concerning(level.path, async () => {
    progress.show("Loading");
    const packed = await Package.of(level);
    const { json } = packed;
    const unread = json.extensionsRequired?.find(
      (name) => !LOADED_EXTENSIONS.test(name) && !HARMLESS_EXTENSIONS.test(name),
    );
    if (unread) throw new Error(`The file requires ${unread}, which cannot be read.`);
    unlist(json, (name) => !LOADED_EXTENSIONS.test(name));
    animateNodesDirectly(json);
    json.images = [
      { bufferView: packed.addView(PNG.sync.write(new PNG({ width: 1, height: 1 }))), mimeType: "image/png" },
    ];
    json.textures = json.textures?.map(() => ({ source: 0 }));
    json.nodes?.forEach((node, index) => {
      node.extras = { ...(typeof node.extras === "object" && node.extras), [INDEX_KEY]: index };
    });
    const { convertHeadless } = await import("./headless.js");
    return convertHeadless(packed.toGlb());
  });
}

/** Makes ordinary channels of the pointers that move nodes, so that those are known to move. No other pointer is loaded. */
function animateNodesDirectly({ animations = [] }: LevelJson): void {
  for (const channel of animations.flatMap(({ channels }) => channels)) {
    const { extensions } = (channel?.target ?? {}) as Extensible;
    const { pointer } = (extensions?.KHR_animation_pointer ?? {}) as { pointer?: unknown };
    const [, node, path] =
      /^\/nodes\/(\d+)\/(translation|rotation|scale|weights)$/.exec(String(pointer)) ?? [];
    if (path) Object.assign(channel, { target: { node: Number(node), path } });
  }
}

/** The index of the glTF node that a mesh was loaded from (for a primitive, its parent's); -1 for none. */
export function indexInFile(node: Node | null): number {
  const metadata = node?.metadata as { gltf?: { extras?: Record<string, number | undefined> } } | null;
  return node ? (metadata?.gltf?.extras?.[INDEX_KEY] ?? indexInFile(node.parent)) : -1;
}
