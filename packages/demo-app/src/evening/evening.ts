import type { Room, RoomManager } from "@babylon-portals/core";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { isMovingPart } from "../household/household.js";
import { hangMirror } from "./mirror.js";
import { boxOf } from "./room-box.js";

/** Just below the chandeliers, which would otherwise shade the whole room. */
const LAMP_HEIGHT = 2.45;
const LAMP_CONE = 2.6;
const GLTF_FALLOFF = 2;
/** Books and cups would be most of the shadow draws, and under a texel of the shadows. */
const SMALLEST_CASTER = 1.1;
const SMALLEST_WALL = 5;

/** Lights the manor with a shadowed lamp in each room and a low sun over the yard. The manager must confine lights. */
export function lightForEvening(manager: RoomManager): void {
  const { scene, rooms } = manager;
  scene.clearColor = new Color4(0.13, 0.16, 0.22, 1);
  const dusk = new HemisphericLight("dusk", Vector3.Up(), scene);
  dusk.diffuse = new Color3(0.75, 0.78, 1);
  dusk.groundColor = new Color3(0.85, 0.68, 0.55);
  dusk.specular = Color3.Black();
  dusk.intensity = 0.3;

  const housed = scene.meshes.filter(
    (mesh) => mesh.isVisible && mesh.getTotalVertices() > 0 && !mesh.name.includes("sky"),
  );
  for (const mesh of housed) mesh.receiveShadows = true;
  const yard = rooms.find(({ name }) => name === "yard")!;
  const casters = housed.filter((mesh) => sizeOf(mesh) > SMALLEST_CASTER || isMovingPart(mesh));
  for (const room of rooms) if (room !== yard) addShadows(lampIn(room), 384, casters);

  const sun = sunOver(yard);
  const outdoors = new Set(yard.getMeshes());
  addShadows(
    sun,
    2048,
    casters.filter((mesh) => outdoors.has(mesh) || isMovingPart(mesh) || sizeOf(mesh) > SMALLEST_WALL),
  );
  new TransformNode("area_outdoors", scene).parent = yard.node;
  manager.bindToGroups(sun, yard.groups);
  hangMirror(rooms.find(({ name }) => name === "library_1")!);
}

function sizeOf(mesh: AbstractMesh): number {
  return 2 * mesh.getBoundingInfo().boundingBox.extendSizeWorld.length();
}

function lampIn(room: Room): SpotLight {
  const { min, max } = boxOf(room);
  const place = Vector3.Center(min, max);
  place.y = Math.min(min.y + LAMP_HEIGHT, max.y - 0.3);
  const lamp = new SpotLight(
    `lamp in ${room.name}`,
    place,
    Vector3.Down(),
    LAMP_CONE,
    0,
    room.node.getScene(),
  );
  lamp.diffuse = new Color3(1, 0.8, 0.55);
  lamp.falloffType = GLTF_FALLOFF;
  lamp.innerAngle = 1.8;
  lamp.intensity = 22;
  lamp.range = lamp.shadowMaxZ = 6.5;
  lamp.shadowMinZ = 0.3;
  return lamp;
}

function sunOver(yard: Room): DirectionalLight {
  const { min, max } = boxOf(yard);
  const sun = new DirectionalLight("sun", new Vector3(-0.6, -0.62, 0.4).normalize(), yard.node.getScene());
  sun.diffuse = new Color3(1, 0.72, 0.45);
  sun.intensity = 2.5;
  // A fixed frustum spares Babylon its scan of every caster on every frame.
  sun.shadowFrustumSize = Vector3.Distance(min, max);
  sun.position = Vector3.Center(min, max).subtract(sun.direction.scale(40));
  sun.shadowMinZ = 1;
  sun.shadowMaxZ = 80;
  return sun;
}

/** Each map lists the casters of the whole house: choosing among them is the manager's work. */
function addShadows(light: ShadowLight, size: number, casters: AbstractMesh[]): void {
  const shadows = new ShadowGenerator(size, light);
  shadows.usePercentageCloserFiltering = true;
  shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
  shadows.bias = 0.002;
  shadows.normalBias = 0.04;
  shadows.getShadowMap()!.renderList = casters;
}
