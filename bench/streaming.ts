import { RoomManager } from "@babylon-portals/core";
import { Floor } from "./floor.js";
import { heldBytes, median, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

const SIDE = 20;
const CYCLES = 100;
/** What is held for one room is about eight times this. */
const FLAT_BYTES_PER_CYCLE = 1000;

/** A floor whose middle room comes and goes, with a frame after each change. */
class StreamedFloor {
  readonly stage = new Stage();
  readonly removals: number[] = [];
  readonly additions: number[] = [];
  private readonly floor: Floor;

  constructor(side: number) {
    this.floor = new Floor(this.stage.scene, side);
  }

  async cycle(count: number): Promise<void> {
    const { stage, floor } = this;
    const [pose] = floor.poses(1);
    const middle = floor.side >> 1;
    this.removals.length = this.additions.length = 0;
    for (let i = 0; i < count; i++) {
      stage.scene.getTransformNodeByName(`room_${middle}_${middle}`)!.dispose();
      this.removals.push(timeOf(() => stage.render(pose)));
      floor.addRoom(middle, middle);
      this.additions.push(timeOf(() => stage.render(pose)));
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
}

/** Bytes per cycle. Hash tables double now and then, and code is compiled, so the middle of several spans is taken. */
async function heapGrowth(withManager: boolean): Promise<number> {
  const streamed = new StreamedFloor(6);
  if (withManager) new RoomManager(streamed.stage.scene, { logDiagnostics: false }).convert();
  const sizes: number[] = [];
  for (let span = 0; span < 10; span++) {
    await streamed.cycle(CYCLES);
    // Babylon keeps an entry for every mesh that has ever had a material.
    for (const material of streamed.stage.scene.materials) material.meshMap = {};
    sizes.push(await heldBytes());
  }
  return median(sizes.slice(1).map((size, i) => (size - sizes[i]) / CYCLES));
}

export async function benchStreaming(): Promise<void> {
  heading(`Streaming one room of the ${SIDE}×${SIDE} floor`);
  const streamed = new StreamedFloor(SIDE);
  const manager = new RoomManager(streamed.stage.scene, { logDiagnostics: false });
  const conversion = median([0, 1, 2].map(() => (manager.clear(), timeOf(() => manager.convert()))));
  await streamed.cycle(CYCLES);
  const isWhole =
    manager.rooms.length === SIDE * SIDE && manager.portals.every((portal) => portal.linkedRoom);
  const share = median(streamed.additions) / conversion;
  streamed.stage.drop();
  table(
    ["Work", "Milliseconds"],
    [
      ["A full conversion", conversion],
      ["The frame after a room is added", median(streamed.additions)],
      ["The frame after it is removed", median(streamed.removals)],
    ],
  );
  target(`adding a room costs ${figure(share * 100)}% of a conversion (under 2%)`, isWhole && share < 0.02);

  const [growth, stock] = [await heapGrowth(true), await heapGrowth(false)];
  const heap = `the heap grows ${figure(growth)} bytes a cycle over ${CYCLES} cycles, and ${figure(stock)} with no manager`;
  target(`${heap} (flat)`, growth - stock < FLAT_BYTES_PER_CYCLE);
}
