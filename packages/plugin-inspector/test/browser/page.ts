// The app under test. It imports Babylon by deep path, as a game would.
import { findRooms, type ProgressOptions, type RoomManager } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { type InspectorHandle, showPortalsInspector } from "../../src/index.js";

/** Software rendering at full speed would starve the panels. */
const REST_MS = 60;

const canvas = document.querySelector("canvas")!;
const engine = new Engine(canvas, false);
engine.setHardwareScalingLevel(2);

const app = {
  engine,
  scene: null as Scene | null,
  manager: null as RoomManager | null,
  bytes: undefined as Uint8Array | undefined,
  inspector: null as InspectorHandle | null,

  async load(content: number[], keepMaterials = false) {
    await app.inspector?.dispose();
    app.scene?.dispose();
    app.scene = null;
    const scene = new Scene(engine);
    scene.useRightHandedSystem = true;
    new TargetCamera("eye", Vector3.Zero(), scene).minZ = 0.05;
    new HemisphericLight("sky", new Vector3(0.3, 1, 0.6), scene).groundColor = Color3.Gray();
    const { manager, bytes } = await loadLevel(new Uint8Array(content), scene, { logDiagnostics: false });
    const plain = new StandardMaterial("plain", scene);
    for (const mesh of keepMaterials ? [] : scene.meshes) mesh.material = plain;
    Object.assign(app, { scene, manager, bytes });
  },

  async findRooms() {
    await findRooms(app.manager!, { bakeOccluders: false });
  },

  /** A fine mesh that lies far beyond the level on every side. */
  async addGround() {
    CreateGround("ground", { width: 200, height: 200, subdivisions: 64 }, app.scene!).position.y = -0.1;
    app.manager!.convert();
    await app.scene!.whenReadyAsync();
  },

  addLamp(place: number[]) {
    new PointLight("lamp", Vector3.FromArray(place), app.scene!).range = 5;
    app.manager!.configure({ confineLights: true });
  },

  /** A small level bakes too quickly to be cancelled, so this one stops halfway until it is. */
  stallNextBake() {
    const manager = app.manager as { _bake?: (options: Required<ProgressOptions>) => Promise<unknown> };
    manager._bake = ({ onProgress, signal }) => {
      delete manager._bake;
      onProgress(0.5);
      return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    };
  },

  open(options = {}) {
    app.inspector = showPortalsInspector(app.manager!, {
      bytes: app.bytes,
      fileName: "flat.glb",
      inspector: { disableTeachingMoments: true },
      ...options,
    });
  },

  look(eye: number[], target: number[]) {
    const camera = app.scene!.activeCamera as TargetCamera;
    camera.position.fromArray(eye);
    camera.setTarget(Vector3.FromArray(target));
    draw();
  },

  /** The names of the meshes that a frame drawn now would hold. */
  drawn(): string[] {
    draw();
    const { data, length } = app.scene!.getActiveMeshes();
    return data
      .slice(0, length)
      .map((mesh) => mesh.name)
      .sort();
  },

  /** Where a point of the world is on the page. */
  pixelOf(point: number[]) {
    draw();
    const view = app.scene!.activeCamera!.viewport.toGlobal(canvas.clientWidth, canvas.clientHeight);
    const toScreen = app.scene!.getTransformMatrix();
    const { x, y } = Vector3.Project(Vector3.FromArray(point), Matrix.Identity(), toScreen, view);
    return [x, y];
  },

  /** Where the handles of one colour are in the world. */
  handles(colour: string): number[][] {
    draw();
    return engine._virtualScenes
      .flatMap((layer) => layer.meshes)
      .filter((mesh) => mesh.name.includes("handle") && mesh.isEnabled())
      .filter(
        (mesh) => (mesh.material as StandardMaterial).emissiveColor.toHexString().toLowerCase() === colour,
      )
      .map((mesh) => mesh.position.asArray());
  },

  room: (name: string) => app.manager!.rooms.find((room) => room.name === name),
  portal: (name: string) => app.manager!.portals.find((portal) => portal.node.name === name),
};

export type App = typeof app;

function draw() {
  engine.beginFrame();
  app.scene?.render();
  engine.endFrame();
}

(function loop() {
  draw();
  setTimeout(() => requestAnimationFrame(loop), REST_MS);
})();
Object.assign(window, { app });
