// What the manual's examples take for granted.
import { RoomManager, saveLevel, VisibilityEnabler, VisibilityNotifier } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import "@babylonjs/core/Loading/loadingScreen.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
// The wall has no material, so Babylon needs its default one.
import "@babylonjs/core/Materials/standardMaterial.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";

const engine = new Engine(document.body.appendChild(document.createElement("canvas")));

function emptyScene(): Scene {
  const scene = new Scene(engine);
  new FreeCamera("eye", new Vector3(-3, 1.5, 3), scene);
  return scene;
}

/** An example that loads a level starts with an empty scene. */
export async function createScope(loadsLevel: boolean) {
  const { manager, bytes } = await loadLevel("level.glb", emptyScene());
  const scene = loadsLevel ? emptyScene() : manager.scene;
  const node = (name: string) => new TransformNode(name, scene);
  const act = (..._values: unknown[]) => void _values;
  return {
    ...{ AppendSceneAsync, RoomManager, saveLevel, Vector2, Vector3, VisibilityEnabler, VisibilityNotifier },
    ...{ onProgress: act, show: act, draw: act, playMusic: act, stopRain: act, wake: act, wave: act },
    ...{ node: node("node"), hallNode: node("hall"), kitchenNode: node("kitchen"), doorNode: node("door") },
    ...{ wallNode: node("wall"), guard: node("guard"), robot: node("robot"), skybox: node("skybox") },
    ...{ room: manager.rooms[0], from: manager.rooms[0], to: manager.rooms[1], group: manager.roomGroups[0] },
    wall: CreateBox("wall", {}, scene),
    scene,
    manager,
    managerOfTheNewExport: manager,
    originalBytes: bytes,
    options: {},
    sun: new DirectionalLight("sun", Vector3.Down(), scene),
    viewProjection: scene.activeCamera!.getTransformationMatrix().m,
  };
}

export type Scope = Awaited<ReturnType<typeof createScope>>;
