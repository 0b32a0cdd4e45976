import { Camera } from "@babylonjs/core/Cameras/camera.js";
import "@babylonjs/core/Culling/Octrees/octreeSceneComponent.js";
import "@babylonjs/core/Culling/ray.js";
import "@babylonjs/core/Engines/Extensions/engine.multiview.js";
import { FrameGraph } from "@babylonjs/core/FrameGraph/frameGraph.js";
import {
  backbufferColorTextureHandle,
  backbufferDepthStencilTextureHandle,
} from "@babylonjs/core/FrameGraph/frameGraphTypes.js";
import { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Scene, ScenePerformancePriority } from "@babylonjs/core/scene.js";
import { describe, expect, test } from "@jest/globals";
import { aim, createCamera } from "../support/cameras.js";
import { convertLevel, convertStage, type ManagerOptions } from "../support/converted.js";
import { buildLevel } from "../support/levels/build-level.js";
import { add } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, UP_THE_FLAT } from "../support/levels/samples.js";
import { seeds } from "../support/random.js";
import { createScene } from "../support/scenes.js";
import { Stage } from "../support/stage.js";

const FURNITURE = /^(coat|table|stove|desk|safe|parcel|(north|south) vase)$/;

/** Renders a frame and gives the furniture that really reaches `render`, for each camera in turn. */
function rendered(scene: Scene): string[][] {
  const passes = new Map<Camera | null, string[]>();
  const furniture = scene.meshes.filter(({ name }) => FURNITURE.test(name)) as Mesh[];
  for (const mesh of furniture) {
    mesh.render = () => {
      passes.set(scene.activeCamera, [...(passes.get(scene.activeCamera) ?? []), mesh.name].sort());
      return mesh;
    };
  }
  scene.render();
  for (const mesh of furniture) Reflect.deleteProperty(mesh, "render");
  return [...passes.values()];
}

function runningFlat(options?: ManagerOptions) {
  const converted = convertLevel(flat(), options);
  converted.stage.look(...DOWN_THE_FLAT).drawn();
  return { ...converted, scene: converted.stage.scene };
}

test("each of several active cameras has its own set, right on the first frame after a teleport", () => {
  const { stage, scene } = runningFlat();
  const other = createCamera(scene);
  aim(other, new Vector3(14.5, 1, 5.5), new Vector3(16, 0.5, 5.5));
  scene.activeCameras = [stage.camera, other];
  expect(rendered(scene)).toEqual([["desk", "table"], ["safe"]]);
  aim(other, new Vector3(7, 1, 5.5), new Vector3(9, 0.5, 5.5));
  expect(rendered(scene)).toEqual([["desk", "table"], ["stove"]]);
});

describe("two eyes, each of which sees a vase that the other cannot,", () => {
  function headset() {
    const vases = [crate("north vase", [11, 1.5, 5]), crate("south vase", [11, 1.5, 1])];
    const { stage } = convertLevel(add(flat(), "room_kitchen", ...vases));
    for (const name of ["table", "desk", "safe", "stove"]) stage.mesh(name).dispose();
    const { scene, camera } = stage.look(...DOWN_THE_FLAT);
    // As WebXR does it: the eyes are placed from outside, and the head only holds them.
    camera.cameraRigMode = Camera.RIG_MODE_CUSTOM;
    for (const z of [4.2, 1.8]) {
      const eye = createCamera(scene);
      aim(eye, new Vector3(3, 1.5, z), new Vector3(9, 1.5, z));
      eye.isRigCamera = true;
      eye.rigParent = camera;
      camera.rigCameras.push(eye);
    }
    scene.activeCamera = camera;
    return stage;
  }

  test("draw their own vase when rendered one by one", () => {
    expect(rendered(headset().scene)).toEqual([["south vase"], ["north vase"]]);
  });

  test("are handed both vases in one multiview pass", () => {
    const { scene, camera } = headset();
    const candidates = () => {
      scene.updateTransformMatrix();
      const { data, length } = scene.getActiveMeshCandidates();
      return data.slice(0, length).flatMap(({ name }) => (FURNITURE.test(name) ? name : []));
    };
    expect(candidates()).toEqual([]);
    // The null engine has no multiview target, so this is the state that Babylon sets around such a pass.
    camera._renderingMultiview = true;
    expect(candidates().sort()).toEqual(["north vase", "south vase"]);
  });
});

describe("a frame graph", () => {
  async function underFrameGraph(options?: ManagerOptions) {
    const { stage, scene, manager } = runningFlat(options);
    // The null engine lacks these, and they only choose among a target's attachments.
    Object.assign(scene.getEngine(), {
      buildTextureLayout: () => [],
      bindAttachments() {},
      restoreSingleAttachment() {},
    });
    const graph = new FrameGraph(scene);
    const task = new FrameGraphObjectRendererTask("main", graph, scene);
    task.targetTexture = backbufferColorTextureHandle;
    task.depthTexture = backbufferDepthStencilTextureHandle;
    task.camera = stage.camera;
    task.objectList = { meshes: scene.meshes, particleSystems: scene.particleSystems };
    graph.addTask(task);
    await graph.buildAsync();
    scene.frameGraph = graph;
    return { stage, scene, manager, task };
  }

  test("draws only what shows, and follows the camera and late meshes", async () => {
    const { stage, scene } = await underFrameGraph();
    expect(rendered(scene)).toEqual([["desk", "table"]]);
    const parcel = stage.add("level", crate("parcel", [9, 2, 5.5]));
    stage.look(...UP_THE_FLAT);
    expect(rendered(scene)).toEqual([["table"]]);
    parcel.position.set(8, 1.5, 3);
    expect(rendered(scene)).toEqual([["parcel", "table"]]);
  });

  test("shows every mesh to Babylon's check of whether shaders are ready", async () => {
    const { stage, scene, task } = await underFrameGraph();
    expect(rendered(scene)).toEqual([["desk", "table"]]);
    const asked = [];
    task.objectRenderer.customIsReadyFunction = (mesh) => asked.push(mesh) > 0;
    task.isReady();
    expect(asked).toContain(stage.mesh("stove"));
  });

  test("takes the walls that a predicate leaves out for openings", async () => {
    const { scene, task } = await underFrameGraph();
    task.objectList = { meshes: null, particleSystems: null };
    task.objectRenderer.renderListPredicate = ({ name }) => name !== "hall east";
    const [drawn] = rendered(scene);
    expect(drawn).toContain("stove");
    expect(drawn).not.toContain("safe");
  });

  test("confines the lamps of a task that is not culled", async () => {
    const { stage, scene, task } = await underFrameGraph({ confineLights: true });
    const lamp = Object.assign(new PointLight("lamp", new Vector3(1, 2, 1), scene), { range: 1 });
    task.depthWrite = false;
    expect(rendered(scene)).toEqual([["coat", "desk", "safe", "stove", "table"]]);
    expect(stage.mesh("safe").lightSources).not.toContain(lamp);
  });

  test("keeps to the user's own list, and gets its hook back on dispose", async () => {
    const { scene, manager, task } = await underFrameGraph();
    const withoutDesk = () => scene.meshes.filter(({ name }) => name !== "desk");
    task.objectRenderer.getCustomRenderList = withoutDesk;
    expect(rendered(scene)).toEqual([["table"]]);
    manager.dispose();
    expect(task.objectRenderer.getCustomRenderList).toBe(withoutDesk);
    expect(rendered(scene)).toEqual([["coat", "safe", "stove", "table"]]);
  });
});

test.each(["BackwardCompatible", "Intermediate", "Aggressive"] as const)(
  "the performance priority %s culls, drops what leaves the view, and follows a roamer",
  (priority) => {
    const scene = createScene();
    scene.performancePriority = ScenePerformancePriority[priority];
    const { stage } = convertStage(new Stage(buildLevel(flat(), scene)).look(...DOWN_THE_FLAT));
    const parcel = stage.add("level", crate("parcel", [9, 2, 5.5]));
    expect(rendered(scene)).toEqual([["desk", "table"]]);
    stage.look(...UP_THE_FLAT);
    expect(rendered(scene)).toEqual([["table"]]);
    parcel.position.set(8, 1.5, 3);
    expect(rendered(scene)).toEqual([["parcel", "table"]]);
  },
);

test("an octree made later neither stops culling nor hides a mesh that it does not know", () => {
  const { stage, scene, manager } = runningFlat();
  scene.createOrUpdateSelectionOctree();
  const octreeHook = scene.getActiveMeshCandidates;
  stage.add("level", crate("parcel", [5, 1.5, 3]));
  expect(rendered(scene)).toEqual([["desk", "parcel", "table"]]);
  manager.dispose();
  expect(scene.getActiveMeshCandidates).toBe(octreeHook);
});

test("two scenes on one engine are culled apart, and one outlives the other", () => {
  const first = runningFlat();
  const second = convertStage(new Stage(buildLevel(flat(), new Scene(first.scene.getEngine()))));
  second.stage.look(...DOWN_THE_FLAT);
  second.portal("portal_study").active = false;
  expect([first.scene, second.stage.scene].flatMap(rendered)).toEqual([["desk", "table"], ["table"]]);
  first.scene.dispose();
  expect(rendered(second.stage.scene)).toEqual([["table"]]);
});

describe("where culling cannot work, it says so once and loses nothing:", () => {
  function listening() {
    const running = runningFlat();
    const said: string[] = [];
    running.manager.onDiagnosticObservable.add(({ code, message }) => said.push(`${code}: ${message}`));
    return { ...running, said };
  }

  test("frozen active meshes", async () => {
    const { stage, scene, said } = listening();
    await new Promise<void>((resolve, reject) => scene.freezeActiveMeshes(false, resolve, reject));
    // Babylon keeps what was in the frustum at the time, which the stove was, though behind a wall.
    stage.look([7, 1, 5.5], [9, 0.5, 5.5]);
    for (let frame = 0; frame < 3; frame++) expect(stage.drawn()).toContain("stove");
    expect(said).toEqual([expect.stringMatching(/^culling-unavailable: .*frozen/)]);
    scene.unfreezeActiveMeshes();
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("stove");
  });

  test("snapshot rendering", () => {
    const { stage, scene, said } = listening();
    // Only the WebGPU engine can switch it on.
    Object.defineProperty(scene.getEngine(), "snapshotRendering", { value: true });
    // Newer versions then fill a uniform buffer, which the null engine does not have.
    scene.finalizeSceneUbo = () => scene.getSceneUniformBuffer();
    for (let frame = 0; frame < 3; frame++) expect(stage.drawn()).toContain("stove");
    expect(said).toEqual([expect.stringMatching(/^culling-unavailable: Snapshot/)]);
  });
});

describe("`pickPredicate`", () => {
  function pickable({ scene, manager }: ReturnType<typeof runningFlat>): string[] {
    return scene.meshes
      .filter(manager.pickPredicate)
      .flatMap(({ name }) => (FURNITURE.test(name) ? name : []));
  }

  test("picks what an unlimited pick does, all over the screen", () => {
    const { scene, manager } = runningFlat();
    const pixels = seeds(9).flatMap((x) => seeds(9).map((y) => [80 * x, 60 * y]));
    const limited = pixels.map(([x, y]) => scene.pick(x, y, manager.pickPredicate).pickedMesh?.name);
    expect(limited).toEqual(pixels.map(([x, y]) => scene.pick(x, y).pickedMesh?.name));
    expect(limited).toContain("desk");
  });

  test("passes only meshes that were drawn and are pickable, and any that are new", () => {
    const running = runningFlat();
    expect(pickable(running)).toEqual(["table", "desk"]);
    running.stage.mesh("table").isPickable = false;
    running.stage.add("level", crate("parcel", [5, 1.5, 3]));
    expect(pickable(running)).toEqual(["desk", "parcel"]);
  });

  test("passes what any camera drew, and everything while culling is off", () => {
    const running = runningFlat();
    const other = createCamera(running.scene);
    aim(other, new Vector3(14.5, 1, 5.5), new Vector3(16, 0.5, 5.5));
    running.scene.activeCameras = [running.stage.camera, other];
    running.scene.render();
    expect(pickable(running)).toEqual(["table", "desk", "safe"]);
    running.manager.active = false;
    running.scene.render();
    expect(pickable(running)).toHaveLength(5);
  });
});
