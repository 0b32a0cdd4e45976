import type { FrameGraphTextureHandle } from "@babylonjs/core/FrameGraph/frameGraphTypes.js";
import { FrameGraphGlowLayerTask } from "@babylonjs/core/FrameGraph/Tasks/Layers/glowLayerTask.js";
import { FrameGraphExecuteTask } from "@babylonjs/core/FrameGraph/Tasks/Misc/executeTask.js";
import { FrameGraphShadowGeneratorTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/shadowGeneratorTask.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import type { FilmSet } from "../../lights/browser/set.js";
import { aim, createCamera } from "../../support/cameras.js";
import type { GraphKit } from "./graph-kit.js";

/** Adds tasks, and gives the texture to show. */
type Graph = (kit: GraphKit) => FrameGraphTextureHandle;

function paint(set: FilmSet, settings: Partial<StandardMaterial>): StandardMaterial {
  return Object.assign(new StandardMaterial("paint", set.scene), settings);
}

/** A pane in each room, where a wall hides it from the other rooms. */
function addPanes(set: FilmSet): void {
  const material = paint(set, { alpha: 0.5, emissiveColor: Color3.Red() });
  for (let i = 0; i < 5; i++)
    set.addBlock("pane", i, [6 * i + 4, 0.5, 0.5], [6 * i + 4.1, 2.5, 2]).material = material;
}

function secondCamera(set: FilmSet, eye: Vector3, target: Vector3) {
  const camera = createCamera(set.scene);
  aim(camera, eye, target);
  return camera;
}

/** Walls hide what is behind them in every task of these, so every task must draw less. */
export const CULLED_GRAPHS = {
  "one task": (kit) => kit.draw(kit.clear()).outputTexture,

  "a frustum task first": (kit) => kit.draw(kit.clear(), { objectList: kit.inFrustumOf() }).outputTexture,

  "a shadow through a door from a pillar out of view": (kit) => {
    const { set, graph } = kit;
    set.addBlock("pillar", 1, [7.4, 0, 2.9], [7.6, 3, 3.1]);
    const light = new SpotLight("spot", new Vector3(10, 2, 3), new Vector3(-1, -0.25, 0), 1.4, 1, set.scene);
    Object.assign(light, { shadowMinZ: 0.5, shadowMaxZ: 14 });
    const shadows = kit.add(new FrameGraphShadowGeneratorTask("shadows", graph), {
      mapSize: 128,
      objectList: kit.everything,
      light,
      camera: set.camera,
    });
    return kit.draw(kit.clear(), { shadowGenerators: [shadows] }).outputTexture;
  },

  "glowing instances": (kit) => {
    const { set, graph } = kit;
    const lamp = set.addBlock("lamp", 4, [27, 1, 2.8], [27.4, 1.4, 3.2]);
    lamp.material = paint(set, { emissiveColor: Color3.Yellow() });
    for (let i = 1; i < 5; i++) lamp.createInstance("lamp").position.x -= 6 * i;
    const objectRendererTask = kit.draw(kit.clear());
    const glow = new FrameGraphGlowLayerTask("glow", graph, set.scene, { blurKernelSize: 8 });
    return kit.add(glow, { objectRendererTask, targetTexture: objectRendererTask.outputTexture })
      .outputTexture;
  },

  "a geometry buffer": (kit) => kit.drawNormals(kit.clear()).geometryWorldNormalTexture,

  "opaque meshes, and then transparent ones against their depths": (kit) => {
    addPanes(kit.set);
    const opaque = kit.draw(kit.clear(), { renderTransparentMeshes: false });
    return kit.draw(opaque, { renderOpaqueMeshes: false }).outputTexture;
  },

  "depths first, and then colours that write none": (kit) => {
    const cleared = kit.clear();
    const { outputDepthTexture } = kit.drawNormals(cleared);
    return kit.draw({ outputTexture: cleared.outputTexture, outputDepthTexture }, { depthWrite: false })
      .outputTexture;
  },

  "two cameras side by side": (kit) => {
    const camera = secondCamera(kit.set, new Vector3(17, 1.5, 3), new Vector3(0, 1, 3));
    kit.set.camera.viewport = new Viewport(0, 0, 0.5, 1);
    camera.viewport = new Viewport(0.5, 0, 0.5, 1);
    return kit.draw(kit.draw(kit.clear()), { camera }).outputTexture;
  },

  "a texture of another shape than the canvas": (kit) => kit.draw(kit.clear(300, 50)).outputTexture,

  "a list that the app fills without the walls": (kit) => {
    const { scene } = kit.set;
    const outputObjectList = { ...kit.everything };
    const func = () =>
      (outputObjectList.meshes = scene.meshes.filter(({ name }) => !/r0 east|r1 west/.test(name)));
    const filter = Object.assign(new FrameGraphExecuteTask("filter", kit.graph), { outputObjectList });
    kit.add(filter, { func });
    return kit.draw(kit.clear(), { objectList: outputObjectList }).outputTexture;
  },
} satisfies Record<string, Graph>;

/** These show what portals would hide. */
export const SEE_THROUGH_GRAPHS = {
  "no depth test": (kit) => kit.draw(kit.clear(), { depthTest: false }).outputTexture,

  "no depth texture": (kit) => kit.draw(kit.clear(), { depthTexture: undefined }).outputTexture,

  "no depths written": (kit) => kit.draw(kit.clear(), { depthWrite: false }).outputTexture,

  "transparent meshes alone": (kit) => {
    addPanes(kit.set);
    return kit.draw(kit.clear(), { renderOpaqueMeshes: false }).outputTexture;
  },

  "transparent meshes after a task that is disabled": (kit) => {
    addPanes(kit.set);
    const opaque = kit.draw(kit.clear(), { disabled: true });
    return kit.draw(opaque, { renderOpaqueMeshes: false }).outputTexture;
  },

  "transparent meshes against another camera's depths": (kit) => {
    addPanes(kit.set);
    const camera = secondCamera(kit.set, new Vector3(3, 9, 3), new Vector3(4, 20, 3));
    return kit.draw(kit.draw(kit.clear(), { camera }), { renderOpaqueMeshes: false }).outputTexture;
  },

  "a material for one task that lets all show through": (kit) => {
    const task = kit.draw(kit.clear());
    task.objectRenderer.setMaterialForRendering(kit.set.solids, paint(kit.set, { alpha: 0.3 }));
    return task.outputTexture;
  },

  "back faces of walls that have one side": (kit) => {
    for (const wall of [kit.set.mesh("r0 east"), kit.set.mesh("r1 west")]) {
      const normals = wall.getVerticesData("normal")!;
      const indices = Array.from(wall.getIndices()!);
      wall.setIndices(indices.filter((_, i) => normals[3 * indices[i - (i % 3)]] < -0.1));
    }
    return kit.drawNormals(kit.clear(), true).geometryWorldNormalTexture;
  },

  "the frustum of another camera, which leaves out the near walls": (kit) => {
    const camera = secondCamera(kit.set, new Vector3(11, 1.5, 3), new Vector3(30, 1.5, 3));
    camera.fov = 2.5;
    return kit.draw(kit.clear(), { objectList: kit.inFrustumOf(camera) }).outputTexture;
  },

  "a view that widens to fit its texture": (kit) =>
    kit.draw(kit.clear(300, 50), {}, { doNotChangeAspectRatio: false }).outputTexture,
} satisfies Record<string, Graph>;
