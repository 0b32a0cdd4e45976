import { DracoDecoder } from "@babylonjs/core/Meshes/Compression/dracoDecoder.js";
import { MeshoptCompression } from "@babylonjs/core/Meshes/Compression/meshoptCompression.js";

/** Babylon fetches its mesh decoders from a CDN unless told otherwise. Webpack copies these beside the app. */
export function useLocalDecoders(): void {
  DracoDecoder.DefaultConfiguration = {
    wasmUrl: new URL("@babylonjs/core/assets/Draco/draco_wasm_wrapper_gltf.js", import.meta.url).href,
    wasmBinaryUrl: new URL("@babylonjs/core/assets/Draco/draco_decoder_gltf.wasm", import.meta.url).href,
    fallbackUrl: new URL("@babylonjs/core/assets/Draco/draco_decoder_gltf.js", import.meta.url).href,
  };
  MeshoptCompression.Configuration = {
    decoder: { url: new URL("@babylonjs/core/assets/meshopt/meshopt_decoder.js", import.meta.url).href },
  };
}
