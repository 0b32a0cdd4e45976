import type { LevelJson } from "./json.js";
import { pathOfUri, readUri } from "./level-file.js";

const IMAGE_TYPES: Record<string, string> = {
  jpg: "image/jpeg",
  jpeg: "image/jpeg",
  webp: "image/webp",
  ktx2: "image/ktx2",
  avif: "image/avif",
  dds: "image/vnd-ms.dds",
};

/** Moves the images that are files beside a level into views of a copy of it. An image at a URL stays there. */
export async function embedImages(
  copy: { readonly json: LevelJson; addView(bytes: Uint8Array): number },
  levelPath: string,
): Promise<void> {
  for (const image of copy.json.images ?? []) {
    const { uri } = image;
    if (uri === undefined || !pathOfUri(uri, levelPath)) continue;
    image.bufferView = copy.addView(await readUri(uri, levelPath));
    image.mimeType ??= IMAGE_TYPES[uri.split(".").at(-1)!.toLowerCase()] ?? "image/png";
    delete image.uri;
  }
}
