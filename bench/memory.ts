import { RoomManager } from "@babylon-portals/core";
import { Floor, MESHES_PER_ROOM } from "./floor.js";
import { freezeMatrices } from "./frame-cost.js";
import { heldBytes } from "./measure.js";
import { figure, heading, target } from "./report.js";
import { Stage } from "./scenes.js";

const SIDE = 20;

export async function benchMemory(): Promise<void> {
  heading(`Memory, on the ${SIDE}×${SIDE} floor`);
  const stage = new Stage();
  const poses = new Floor(stage.scene, SIDE).poses(20);
  freezeMatrices(stage);
  await stage.warmUp(poses);
  const run = (frames: number): void => {
    for (let frame = 0; frame < frames; frame++) stage.render(poses[frame % poses.length]);
  };
  const manager = new RoomManager(stage.scene);
  manager.convert();
  run(8000);
  // Taken as what disposal frees, which leaves out compiled code and what Babylon makes on a mesh's first draw.
  const withManager = await heldBytes();
  manager.dispose();
  const perMesh = (withManager - (await heldBytes())) / (SIDE * SIDE * MESHES_PER_ROOM);
  stage.drop();

  target(
    `${figure(perMesh)} bytes held per static mesh, rooms and portals included (under 300)`,
    // Next to nothing would mean that disposing it has not freed the level.
    perMesh < 300 && perMesh > 50,
  );
}
