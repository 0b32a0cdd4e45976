// A .glb or .gltf taken apart and put together again with nothing lost. It needs no Babylon.
export { binaryChunkOf, parseGltfFile, withBinaryChunk, writeGltfFile } from "./format/gltf-file.js";
export type { GltfFile, GltfJson, GltfNode, GltfPrimitive } from "./format/gltf-file.js";
export { GltfEditor } from "./format/editing/gltf-editor.js";
export { findUnreadSettings } from "./format/unread-settings.js";
