import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Document, NodeIO, type TypedArray } from "@gltf-transform/core";
import { KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { Shape } from "../scripts/modelling/shape.js";
import type { Vec3 } from "../scripts/modelling/space.js";

export const HOSTILE_NAME = "portal_<img src=x onerror=alert(1)>";

function startFile() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: "VEC3" | "SCALAR", array: TypedArray) =>
    document.createAccessor("", buffer).setType(type).setArray(array);
  const node = (name: string, shape: Shape) => {
    const primitive = document
      .createPrimitive()
      .setAttribute("POSITION", accessor("VEC3", Float32Array.from(shape.positions.flat())))
      .setIndices(accessor("SCALAR", Uint16Array.from(shape.indices)));
    return document.createNode(name).setMesh(document.createMesh().addPrimitive(primitive));
  };
  return { document, node };
}

/** One room, 40 m from the origin, with a portal that leads nowhere and is named like an HTML tag. */
function faultyLevel() {
  const { document, node } = startFile();
  const room = document.createNode("room_cell").setTranslation([40, 10, 0]);
  const walls = new Shape().box([0, 0, 0], [6, 3, 6], 0xffffff);
  // A room's faces look inwards.
  walls.indices.reverse();
  room.addChild(node("walls", walls));
  room.addChild(node(HOSTILE_NAME, new Shape().panel([0, 0, 3], 1, 2, 0xffffff)));
  document.getRoot().setDefaultScene(document.createScene().addChild(room));
  return document;
}

export function faultyGlb() {
  return new NodeIO().writeBinary(faultyLevel());
}

/** The same as a .gltf, with its buffer in another file. */
export async function splitGltf(bufferPath: string) {
  const { json, resources } = await new NodeIO().writeJSON(faultyLevel());
  json.buffers![0].uri = encodeURI(bufferPath);
  return { gltf: Buffer.from(JSON.stringify(json)), bin: Object.values(resources)[0] };
}

/** No rooms: a shut shed with `crates` crates in it, each with geometry of its own. */
export function roomlessGlb(crates: number) {
  const { document, node } = startFile();
  const scene = document
    .createScene()
    .addChild(node("shed", new Shape().box([0, 0, 0], [12, 5, 12], 0xffffff)));
  for (let i = 0; i < crates; i++) {
    const base: Vec3 = [(i % 8) - 3.5, 1, Math.floor(i / 8) - 3.5];
    scene.addChild(node(`crate_${i}`, new Shape().box(base, [0.6, 0.6, 0.6], 0xffffff)));
  }
  document.getRoot().setDefaultScene(scene);
  return new NodeIO().writeBinary(document);
}

export async function dracoGlb() {
  const require = createRequire(import.meta.url);
  const asset = (name: string) => readFileSync(require.resolve(`@babylonjs/core/assets/Draco/${name}`));
  // The encoder is a classic script inside a package of ES modules, so neither import nor require loads it.
  const script = `${asset("draco_encoder_wasm_wrapper.js")}; return DracoEncoderModule;`;
  const createEncoder = new Function("require", "__dirname", script)(require, "");
  const encoder = await createEncoder({ wasmBinary: asset("draco_encoder.wasm") });

  const document = faultyLevel();
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  const io = new NodeIO().registerExtensions([KHRDracoMeshCompression]);
  return io.registerDependencies({ "draco3d.encoder": encoder }).writeBinary(document);
}
