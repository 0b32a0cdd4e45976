import { RoomManager } from "@babylon-portals/core";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Floor, ROOM_SIZE } from "./floor.js";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import { race } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage, type Pose } from "./scenes.js";

const SIDE = 10;
const RANGE = 12;

export async function benchShadows(): Promise<void> {
  heading(`A shadowed point light in each room of a ${SIDE}×${SIDE} floor, per frame`);
  const stage = new Stage();
  const { scene } = stage;
  const poses = new Floor(scene, SIDE).poses(40);
  freezeMatrices(stage);
  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  const casters = scene.meshes.filter((mesh) => mesh.isVisible);
  for (const mesh of casters) mesh.receiveShadows = true;

  let draws = 0;
  let passes = 0;
  for (let room = 0; room < SIDE * SIDE; room++) {
    const place = new Vector3(
      ((room % SIDE) + 0.5) * ROOM_SIZE,
      2.7,
      (Math.floor(room / SIDE) + 0.5) * ROOM_SIZE,
    );
    const light = Object.assign(new PointLight(`lamp ${room}`, place, scene), {
      range: RANGE,
      shadowMaxZ: RANGE,
    });
    const generator = new ShadowGenerator(256, light);
    // NullEngine forgets that the map is a cube, and would draw one face of the six.
    Object.assign(generator.getShadowMap()!, { isCube: true });
    generator.getShadowMap()!.renderList = [...casters];
    generator.getShadowMap()!.onBeforeRenderObservable.add(() => passes++);
    generator.onBeforeShadowMapRenderMeshObservable.add(() => draws++);
  }

  const measure = async (
    name: string,
    views: readonly Pose[],
    rounds: number,
  ): Promise<[string, number, number, number]> => {
    await stage.warmUp(views);
    const [time] = race(rounds, [() => ((draws = passes = 0), frameTime(stage, views))]);
    return [name, passes / views.length, draws / views.length, time];
  };
  const byDefault = await measure("By default", poses, 9);
  // Stock draws every caster into every map, wherever the camera is.
  manager.active = false;
  const stock = await measure("Stock", poses.slice(0, 1), 1);
  manager.active = true;
  manager.configure({ confineLights: true });
  const confined = await measure("With confineLights", poses, 9);
  stage.drop();

  table(["", "Shadow passes", "Shadow draws", "Frame, ms"], [stock, byDefault, confined]);
  const saving = stock[2] / confined[2];
  target(
    `${figure(saving)}× fewer shadow draws than stock with confineLights (at least 100×)`,
    confined[2] > 0 && saving >= 100,
  );
}
