import { RoomManager } from "@babylon-portals/core";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Floor } from "./floor.js";
import { heldBytes, median, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

const SIDE = 20;
const CYCLES = 100;
/** What is held for one room is about eight times this. */
const FLAT_BYTES_PER_CYCLE = 1000;

export async function benchStreaming(): Promise<void> {
  heading(`Streaming one room of the ${SIDE}×${SIDE} floor`);
  const stage = new Stage();
  const floor = new Floor(stage.scene, SIDE);
  const [pose] = floor.poses(1);
  await stage.warmUp([pose]);
  const manager = new RoomManager(stage.scene, { logDiagnostics: false });
  const conversion = median(
    [0, 1, 2].map(() => {
      manager.clear();
      return timeOf(() => manager.convert());
    }),
  );
  stage.render(pose);

  let room = stage.scene.getTransformNodeByName("room_10_10") as TransformNode;
  const removals: number[] = [];
  const additions: number[] = [];
  const cycle = async (count: number): Promise<number> => {
    for (let i = 0; i < count; i++) {
      room.dispose();
      removals.push(timeOf(() => stage.render(pose)));
      room = floor.addRoom(10, 10);
      additions.push(timeOf(() => stage.render(pose)));
      await new Promise((resolve) => setTimeout(resolve));
    }
    return heldBytes();
  };
  const growthOver = async (count: number): Promise<number> => {
    // Hash tables double now and then, so the middle of several spans is taken.
    const sizes: number[] = [];
    for (let span = 0; span < 6; span++) sizes.push(await cycle(count));
    return median(sizes.slice(1).map((size, i) => (size - sizes[i]) / count));
  };
  const growth = await growthOver(CYCLES);
  const [addition, removal] = [median(additions), median(removals)];
  const isWhole =
    manager.rooms.length === SIDE * SIDE && manager.portals.every((portal) => portal.linkedRoom);
  manager.dispose();
  stage.scene.getActiveMeshCandidates = () => ({ data: [], length: 0 });
  const stockGrowth = await growthOver(CYCLES);
  stage.drop();

  const share = addition / conversion;
  table(
    ["Work", "Milliseconds"],
    [
      ["A full conversion", conversion],
      ["The frame after a room is added", addition],
      ["The frame after it is removed", removal],
    ],
  );
  target(`adding a room costs ${figure(share * 100)}% of a conversion (under 2%)`, isWhole && share < 0.02);
  const heap = `the heap grows ${figure(growth)} bytes a cycle over ${CYCLES} cycles, and ${figure(stockGrowth)} with no manager`;
  target(`${heap} (flat)`, growth - stockGrowth < FLAT_BYTES_PER_CYCLE);
}
