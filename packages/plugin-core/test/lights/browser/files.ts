import { NodeIO } from "@gltf-transform/core";
import { KHRLightsPunctual, KHRMaterialsTransmission } from "@gltf-transform/extensions";
import { box } from "../../support/levels/boxes.js";
import { block } from "../../support/levels/room-kit.js";
import { writeGlb } from "../../support/levels/write-glb.js";
import { inRoom, staggeredDoors, terrace } from "../terrace.js";

const io = new NodeIO().registerExtensions([KHRLightsPunctual, KHRMaterialsTransmission]);

/** Two lamps with no range in each room: red in the first, then green, then blue, and so on. */
export async function writeLampsGlb(roomCount: number): Promise<Uint8Array> {
  const document = await io.readBinary(await writeGlb(terrace(staggeredDoors(roomCount))));
  const lights = document.createExtension(KHRLightsPunctual);
  for (const material of document.getRoot().listMaterials()) material.setMetallicFactor(0);
  const rooms = document.getRoot().listNodes();
  for (let i = 0; i < roomCount; i++) {
    const room = rooms.find((node) => node.getName() === `room_r${i}`)!;
    for (const z of [2, 4]) {
      const light = lights.createLight().setType("point").setIntensity(3);
      light.setColor([Number(i % 3 === 0), Number(i % 3 === 1), Number(i % 3 === 2)]);
      const node = document.createNode(`lamp ${i} ${z}`).setTranslation(inRoom(i, 3, 2, z));
      room.addChild(node.setExtension("KHR_lights_punctual", light));
    }
  }
  return io.writeBinary(document);
}

/** Clear glass before the first room's crate, once the loader has mirrored X. */
export async function writePaneGlb(): Promise<Uint8Array> {
  const document = await io.readBinary(await writeGlb(block("pane", box([-5, 0.1, 4], [-3, 2, 4.05]))));
  const transmission = document.createExtension(KHRMaterialsTransmission).createTransmission();
  for (const material of document.getRoot().listMaterials()) {
    material.setMetallicFactor(0).setRoughnessFactor(0);
    material.setExtension("KHR_materials_transmission", transmission.setTransmissionFactor(1));
  }
  return io.writeBinary(document);
}
