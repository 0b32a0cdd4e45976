import { keepStillShadows, RoomManager } from "@babylon-portals/core";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { aim } from "../../support/cameras.js";
import { FilmSet } from "./set.js";
import { countDifferences, newScene, shoot, shootWhenReady } from "./studio.js";

const LIGHTS = {
  spot: (scene: Scene) =>
    new SpotLight("lamp", new Vector3(3.2, 2.7, 2.8), new Vector3(0.1, -1, 0.2), 2.4, 1, scene),
  point: (scene: Scene) => new PointLight("lamp", new Vector3(3.2, 2.7, 2.8), scene),
  sun: (scene: Scene) =>
    Object.assign(new DirectionalLight("sun", new Vector3(0.3, -1, 0.2), scene), {
      position: new Vector3(2, 6, 2),
      shadowFrustumSize: 9,
    }),
};

/** Plays a script of changes; for each frame, its picture and the draw calls of the shadow map. */
async function play(kind: keyof typeof LIGHTS, filter: number, isRightHanded: boolean, isKept: boolean) {
  const set = new FilmSet(newScene(isRightHanded));
  const { scene, camera } = set;
  const walker = set.addBlock("walker", 0, [1.6, 0.4, 2], [2, 1.2, 2.4]);
  const table = set.addBlock("table", 0, [2.2, 0.7, 1.5], [2.7, 0.8, 4]);
  const pole = set.addBlock("pole", 0, [4.2, 0, 3.6], [4.4, 2.9, 3.8]);
  const light = Object.assign(LIGHTS[kind](scene), { shadowMinZ: 0.1, shadowMaxZ: 12 });
  const generator = Object.assign(new ShadowGenerator(256, light), { filter, normalBias: 0.02 });
  const map = set.castAll(generator);
  map.renderList = map.renderList!.filter(({ name }) => !name.includes("ceiling"));
  const lookAt = (x: number) => aim(camera, new Vector3(x - 2.5, 2.6, 0.5), new Vector3(x, 0, 3));
  lookAt(3);
  await scene.whenReadyAsync(true);
  await shootWhenReady(scene);
  if (isKept) {
    const manager = new RoomManager(scene, { logDiagnostics: false });
    manager.convert();
    keepStillShadows(manager);
  }

  const wait = () => {};
  const step = () => walker.position.addInPlaceFromFloats(0.3, 0, 0.15);
  const script: Record<string, () => unknown>[] = [
    { wait },
    { wait },
    { wait },
    { still: wait },
    { step },
    { step },
    { step },
    { wait },
    { "the camera turns": () => lookAt(3.6) },
    { "a caster past the lamp moves": () => (pole.position.z -= 1) },
    { "a caster is hidden": () => (table.isVisible = false) },
    { "a caster is shown": () => (table.isVisible = true) },
    { "a caster leaves the list": () => map.renderList!.splice(map.renderList!.indexOf(table), 1) },
    { "a caster joins the list": () => map.renderList!.push(table) },
    { "the camera leaves": () => lookAt(28) },
    { step },
    { "the camera returns": () => lookAt(3) },
    { "the light moves": () => (light.position.x += 0.4) },
    { wait },
    { wait },
    { "a caster is disposed": () => pole.dispose() },
    { step },
  ];
  let draws = 0;
  generator.onAfterShadowMapRenderObservable.add(() => draws++);
  const frames = script.flatMap(Object.entries<() => unknown>).map(([name, change]) => {
    change();
    draws = 0;
    return { name, pixels: shoot(scene), draws };
  });
  const { isWebGPU } = scene.getEngine();
  scene.dispose();
  return { isWebGPU, frames };
}

export async function compareStill(kind: keyof typeof LIGHTS, filter: number, isRightHanded: boolean) {
  const stock = await play(kind, filter, isRightHanded, false);
  const kept = await play(kind, filter, isRightHanded, true);
  const frames = kept.frames.map(({ name, pixels, draws }, i) => ({
    name,
    draws,
    wrongPixels: countDifferences(stock.frames[i].pixels, pixels),
  }));
  return { isWebGPU: kept.isWebGPU, frames };
}
