import { RoomManager } from "@babylon-portals/core";
import { checkView, type ViewCheck } from "@babylon-portals/core/debug";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import "@babylonjs/core/Animations/animatable.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { ParticleSystem } from "@babylonjs/core/Particles/particleSystem.js";
import "@babylonjs/core/Particles/particleSystemComponent.js";
import { Scene } from "@babylonjs/core/scene.js";
import { aim } from "../../support/cameras.js";
import { box } from "../../support/levels/boxes.js";
import { add, type LevelNode } from "../../support/levels/level-node.js";
import { block } from "../../support/levels/room-kit.js";
import { flat } from "../../support/levels/samples.js";
import { paintedScene } from "./painted-scene.js";
import { countDifferences, engine, readCanvas, shootWhenReady } from "./screen.js";

/** The sample flat, seen from the hall through the kitchen door. The table shows, and the stove is behind a wall. */
function open(level: LevelNode = flat()) {
  const { scene, camera } = paintedScene(level);
  aim(camera, new Vector3(3, 1.2, 3), new Vector3(9, 1.2, 3.01));
  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  const mesh = (name: string) => scene.getMeshByName(name)!;
  const material = (name: string) => mesh(name).material as StandardMaterial;
  return { scene, manager, mesh, material };
}

function closeDoor(manager: RoomManager): void {
  manager.portals.find(({ node }) => node.name === "portal_kitchen")!.active = false;
}

const CASES = {
  sealed: () => open().manager,
  "closed portal": () => {
    const { manager } = open();
    closeDoor(manager);
    return manager;
  },
  "hole with no portal": () => {
    const level = flat();
    const hall = level.children![0];
    hall.children = hall.children!.filter(({ name }) => name !== "portal_kitchen");
    return open(level).manager;
  },
  "placed occluder": () => {
    const { scene, manager } = open();
    const node = new TransformNode("screen", scene);
    node.position.set(7.5, 0.5, 3);
    manager.createOccluder(node, { shape: "box", size: new Vector3(0.2, 1, 1) });
    return manager;
  },
  "behind lost glass": () => {
    const { manager, material } = open(
      add(flat(), "room_kitchen", block("pane", box([7, 0, 1], [7.1, 3, 5]))),
    );
    material("pane").alpha = 0.5;
    closeDoor(manager);
    return manager;
  },
  "only a glow": () => {
    const { scene, manager, mesh, material } = open();
    // The table is drawn into the glow map, and writes nothing in the camera's own pass.
    const unseen = Object.assign(material("table").clone("unseen"), { alpha: 0 });
    mesh("table").setMaterialForRenderPass(scene.activeCamera!.renderPassId, unseen);
    material("table").emissiveColor = Color3.White();
    new GlowLayer("glow", scene, { mainTextureFixedSize: 64, blurKernelSize: 8 });
    closeDoor(manager);
    return manager;
  },
  "only a shadow": () => {
    const { scene, manager, mesh } = open();
    const sun = new DirectionalLight("sun", new Vector3(0.1, -1, 0.1), scene);
    Object.assign(sun, { position: new Vector3(9, 5, 3), shadowMinZ: 0, shadowMaxZ: 10 });
    const map = new ShadowGenerator(64, sun).addShadowCaster(mesh("table")).getShadowMap()!;
    mesh("kitchen floor").receiveShadows = true;
    // The plugin is not known to lose a shadow, so the app's own hook stands in for such a fault.
    map.getCustomRenderList = () => (manager.active ? [] : null);
    return manager;
  },
} satisfies Record<string, () => RoomManager>;

function plain({ lostMeshes, mask, ...counts }: ViewCheck) {
  const lost = lostMeshes.map(({ mesh, pixelCount, bounds, explanation }) => ({
    name: mesh.name,
    pixelCount,
    bounds,
    reason: explanation.reason,
  }));
  return { ...counts, lost, maskedPixels: mask.filter((byte) => byte === 255).length };
}

/** Checks a scene that has never rendered, and then counts the differing pixels by other means. */
async function check(name: keyof typeof CASES) {
  const manager = CASES[name]();
  const result = plain(await checkView(manager));
  const culled = await shootWhenReady(manager.scene);
  manager.active = false;
  const expectedPixels = countDifferences(culled, await shootWhenReady(manager.scene));
  manager.scene.dispose();
  return { ...result, expectedPixels };
}

/** Checks from inside a frame of a render loop, while an animation, particles and a callback all move things. */
async function checkWhileRunning() {
  const { scene, manager, mesh } = open();
  Animation.CreateAndStartAnimation("rise", mesh("desk"), "position.y", 60, 600, 1, 2);
  const particles = new ParticleSystem("sparks", 50, scene);
  particles.particleTexture = RawTexture.CreateRGBATexture(new Uint8Array(4).fill(255), 1, 1, scene);
  Object.assign(particles, { emitter: new Vector3(5, 1, 3), emitRate: 200, maxSize: 0.2, minSize: 0.1 });
  particles.start();
  scene.onBeforeRenderObservable.add(() => (mesh("table").rotation.y += 0.2));
  await shootWhenReady(scene);
  const state = () => [mesh("desk").position.y, mesh("table").rotation.y, particles.particles[0].position.y];
  const afterFrame = () => new Promise((resolve) => scene.onAfterRenderObservable.addOnce(resolve));
  engine.runRenderLoop(() => scene.render());
  for (let frame = 0; frame < 5; frame++) await afterFrame();
  let before: number[] = [];
  const result = await new Promise<ViewCheck>((resolve) =>
    scene.onAfterRenderObservable.addOnce(() => {
      before = state();
      resolve(checkView(manager));
    }),
  );
  const after = state();
  await afterFrame();
  const later = state();
  engine.stopRenderLoop();
  scene.dispose();
  return { ...plain(result), before, after, later };
}

/** What a check leaves behind. It can be made to throw in one of the frames that look for the lost meshes. */
async function checkAndRestore(isActive: boolean, throws: boolean) {
  const manager = CASES["closed portal"]();
  const { scene } = manager;
  manager.active = isActive;
  const picture = await shootWhenReady(scene);
  const provider = scene.getActiveMeshCandidates;
  let [passes, callbacks] = [0, 0];
  scene.onBeforeRenderObservable.add(() => callbacks++);
  scene.onBeforeDrawPhaseObservable.add(() => {
    if (throws && ++passes === 7) throw new Error("The app failed.");
  });
  const outcome = await checkView(manager).then(
    ({ lostMeshes }) => (lostMeshes.length > 0 ? "found a loss" : "found nothing"),
    (error: Error) => error.message,
  );
  const changedPixels = countDifferences(picture, readCanvas());
  const hasProvider = scene.getActiveMeshCandidates === provider;
  scene.render();
  const { active } = manager;
  scene.dispose();
  return { outcome, active, changedPixels, hasProvider, callbacks };
}

async function errors(): Promise<string[]> {
  const headless = new RoomManager(new Scene(new NullEngine()));
  const [noCamera, loading] = [new RoomManager(new Scene(engine)), open().manager];
  loading.scene.addPendingData("a file");
  const messages: string[] = [];
  for (const manager of [headless, noCamera, loading]) {
    await checkView(manager, { timeoutMs: 50 }).catch((error: Error) => messages.push(error.message));
    manager.scene.dispose();
  }
  return messages;
}

const api = { check, checkWhileRunning, checkAndRestore, errors };
Object.assign(window, api);

export type PageApi = typeof api;
