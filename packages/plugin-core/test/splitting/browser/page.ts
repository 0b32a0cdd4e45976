// Two scenes with the same large meshes, one of them split and culled, for a test of their pixels.
import { RoomManager, splitMeshes } from "@babylon-portals/core";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ReflectionProbe } from "@babylonjs/core/Probes/reflectionProbe.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { airOf, building, type LevelName, ROOM_COUNT, wallName } from "../../live/browser/building.js";
import { paint, type PaintedScene, paintedScene } from "../../live/browser/painted-scene.js";
import { countDifferences, shoot, shootWhenReady } from "../../live/browser/screen.js";
import { differsOnlyAtSeams } from "../../live/browser/seams.js";
import { randomPose } from "../../live/browser/sites.js";
import { aim } from "../../support/cameras.js";
import { AXES, centreOf } from "../../support/levels/boxes.js";
import { Random } from "../../support/random.js";
import { boxBatch, joinMeshes } from "../joining.js";
import type { EffectName } from "./effect-names.js";

const POSES = 24;

export interface Outcome {
  /** The poses from which the pictures differ. */
  readonly differing: readonly number[];
  /** The indices that the split scene drew, as a share of those that it drew before it was split. */
  readonly drawnShare: number;
  /** Whether the effect is in some picture. */
  readonly didShow: boolean;
}

const materialOf = (scene: Scene, name: string) => scene.getMeshByName(name)!.material as StandardMaterial;
const largeMeshes = (scene: Scene) => ["boxes", "batch"].map((name) => scene.getMeshByName(name) as Mesh);
const middleOf = (level: LevelName) => Vector3.FromArray(centreOf(airOf(level, 0)));

const EFFECTS: Record<EffectName, (scene: Scene, level: LevelName) => unknown> = {
  "copies of other colours": (scene) => {
    const [, batch] = largeMeshes(scene);
    const colours = Float32Array.from({ length: batch.thinInstanceCount * 4 }, (_, i) =>
      i % 4 < 3 ? (i % 7) / 6 : 1,
    );
    batch.thinInstanceSetBuffer("color", colours, 4, true);
  },
  blending: (scene) => largeMeshes(scene).forEach(({ material }) => (material!.alpha = 0.6)),
  "instances and no indices": (scene) => {
    largeMeshes(scene)[0].convertToUnIndexedMesh().createInstance("more boxes").position.set(0.2, 0.2, 0.2);
  },
  shadows: (scene, level) => {
    const generator = new ShadowGenerator(
      128,
      new PointLight("lamp", middleOf(level).add(Vector3.Up()), scene),
    );
    for (const mesh of largeMeshes(scene)) generator.addShadowCaster(mesh);
    for (const mesh of scene.meshes) mesh.receiveShadows = true;
  },
  "a mirror": (scene, level) => {
    const mirror = new MirrorTexture("mirror", 64, scene);
    mirror.mirrorPlane = new Plane(0, -1, 0, airOf(level, 0).min[1]);
    mirror.renderList = largeMeshes(scene);
    materialOf(scene, wallName(0, 1, -1)).reflectionTexture = mirror;
  },
  "a probe": (scene, level) => {
    const probe = new ReflectionProbe("probe", 32, scene);
    probe.position = middleOf(level);
    probe.renderList!.push(...largeMeshes(scene));
    materialOf(scene, wallName(0, 1, -1)).reflectionTexture = probe.cubeTexture;
  },
  glow: (scene) => {
    new GlowLayer("glow", scene, { mainTextureFixedSize: 32, blurKernelSize: 8 });
    materialOf(scene, "boxes").emissiveColor = Color3.Red();
  },
  "a depth map": (scene) => {
    const map = scene.enableDepthRenderer(scene.activeCamera, true).getDepthMap();
    for (const name of [wallName(0, 1, -1), wallName(1, 1, -1)])
      materialOf(scene, name).emissiveTexture = map;
  },
};

/** The building, with one mesh of boxes and one batch of thin instances that are in all its rooms. */
function furnished(level: LevelName): PaintedScene {
  const painted = paintedScene(building(level));
  const { scene } = painted;
  const random = new Random(1);
  const places = () =>
    Array.from({ length: 20 * ROOM_COUNT }, (_, i) => {
      const { min, max } = airOf(level, i % ROOM_COUNT);
      return Vector3.FromArray(AXES.map((axis) => random.between(min[axis] + 0.5, max[axis] - 0.5)));
    });
  const boxes = places().map((position) =>
    Object.assign(CreateBox("box", { size: 0.3 }, scene), { position }),
  );
  paint(joinMeshes("boxes", boxes), 1);
  paint(boxBatch("batch", scene, places()), 2);
  for (const mesh of scene.meshes) mesh.isVisible = !mesh.name.startsWith("portal_");
  return painted;
}

async function compare(level: LevelName, effect: EffectName): Promise<Outcome> {
  const twins = [furnished(level), furnished(level), furnished(level)];
  const [plain, stock, culled] = twins.map(({ scene }) => scene);
  for (const scene of [stock, culled]) EFFECTS[effect](scene, level);
  const manager = new RoomManager(culled, { logDiagnostics: false, occlusionBackOff: false });
  if (level === "baked") await manager.bakeOccluders();
  else manager.convert();
  for (const { scene } of twins) await shootWhenReady(scene);

  const random = new Random(2);
  const poses = Array.from({ length: POSES }, () => randomPose(level, random));
  poses.push({ eye: middleOf(level), target: middleOf(level).add(new Vector3(1, -1, 0.3)) });
  const shootAll = ({ scene, camera }: PaintedScene) =>
    poses.map(({ eye, target }) => {
      aim(camera, eye, target);
      return { pixels: shoot(scene), indices: scene.getActiveIndices() };
    });
  const [without, expected, whole] = twins.map(shootAll);
  await splitMeshes(manager, { trianglesPerPart: 12 });
  const actual = shootAll(twins[2]);
  for (const scene of [plain, stock, culled]) scene.dispose();

  const total = (shots: typeof actual) => shots.reduce((sum, { indices }) => sum + indices, 0);
  return {
    differing: [...poses.keys()].filter((i) => !differsOnlyAtSeams(expected[i].pixels, actual[i].pixels)),
    drawnShare: total(actual) / total(whole),
    didShow: expected.some(({ pixels }, i) => countDifferences(pixels, without[i].pixels) > 20),
  };
}

const api = { compare };
Object.assign(window, api);

export type PageApi = typeof api;
