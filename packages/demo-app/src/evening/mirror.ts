import type { Room } from "@babylon-portals/core";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { boxOf } from "./room-box.js";

const WIDTH = 1.5;
const HEIGHT = 2.3;
/** Clear of the wall's half thickness and of the pictures on it. */
const STANDOFF = 0.4;

/** Stands a tall mirror in a corner of a room, against the wall at its greatest Z. */
export function hangMirror(room: Room): void {
  const scene = room.node.getScene();
  const { min, max } = boxOf(room);
  const place = new Vector3(min.x + WIDTH / 2 + STANDOFF, min.y + HEIGHT / 2 + 0.1, max.z - STANDOFF);
  const others = [...scene.meshes];

  const frame = CreateBox("mirror frame", { width: WIDTH + 0.16, height: HEIGHT + 0.16, depth: 0.08 }, scene);
  frame.position = place.add(new Vector3(0, 0, 0.05));
  frame.material = Object.assign(new StandardMaterial("gilt", scene), {
    disableLighting: true,
    emissiveColor: new Color3(0.55, 0.4, 0.16),
  });

  const reflection = new MirrorTexture("mirror", { ratio: 0.5 }, scene);
  reflection.mirrorPlane = Plane.FromPositionAndNormal(place, Vector3.Forward());
  reflection.renderList = others;
  reflection.level = 0.9;
  const glass = CreatePlane("mirror", { width: WIDTH, height: HEIGHT }, scene);
  glass.position = place;
  glass.material = Object.assign(new StandardMaterial("glass", scene), {
    disableLighting: true,
    reflectionTexture: reflection,
  });
}
