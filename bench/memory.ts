import { RoomManager } from "@babylon-portals/core";
import { allocatedByCore } from "./allocation.js";
import { Floor, MESHES_PER_ROOM } from "./floor.js";
import { freezeMatrices } from "./frame-cost.js";
import { heldBytes } from "./measure.js";
import { figure, heading, target } from "./report.js";
import { Stage } from "./scenes.js";

const SIDE = 20;
const FRAMES = 2000;

export async function benchMemory(): Promise<void> {
  heading(`Memory, on the ${SIDE}×${SIDE} floor`);
  const stage = new Stage();
  const poses = new Floor(stage.scene, SIDE).poses(20);
  freezeMatrices(stage);
  await stage.warmUp(poses);
  const run = (frames: number): void => {
    for (let frame = 0; frame < frames; frame++) stage.render(poses[frame % poses.length]);
  };
  const start = (): RoomManager => {
    const manager = new RoomManager(stage.scene);
    manager.convert();
    return manager;
  };
  // A first manager has the code compiled, and has Babylon make what it makes on a mesh's first draw.
  const first = start();
  run(6000);
  first.dispose();

  const before = await heldBytes();
  const manager = start();
  run(6000);
  const perMesh = ((await heldBytes()) - before) / (SIDE * SIDE * MESHES_PER_ROOM);
  const allocated = await allocatedByCore(() => run(FRAMES));
  manager.dispose();
  stage.drop();

  const perFrame = [...allocated.values()].reduce((sum, bytes) => sum + bytes, 0) / FRAMES;
  target(
    `${figure(perMesh)} bytes held per static mesh, rooms and portals included (under 300)`,
    perMesh < 300,
  );
  // The smallest thing that V8 allocates is 12 bytes, so less than one a frame is the profiler's own noise.
  target(`${figure(perFrame)} bytes allocated per steady frame (none)`, perFrame < 1);
  if (perFrame >= 1) console.log(allocated);
}
