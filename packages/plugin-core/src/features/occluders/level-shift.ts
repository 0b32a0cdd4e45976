import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Level } from "../../conversion/level.js";
import { storeBox } from "../../geometry/box.js";

/** How many meshes of a bake are looked at, to tell whether most of it has moved. */
const SAMPLES = 7;
/** Following a move visits every static mesh, so the meshes of a bake smaller than this share of them roam instead. */
const SMALLEST_SHARE = 1 / 16;

const box = new Float64Array(6);

/** Whether most of a bake's meshes have moved, as they do when an app shifts its origin. */
export function hasShifted(level: Level, meshes: readonly AbstractMesh[]): boolean {
  const { slots, roomlessStatics } = level.tracker;
  if (meshes.length < Math.max(2, roomlessStatics.items.length * SMALLEST_SHARE)) return false;
  let votes = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const object = slots.objectOf(meshes[Math.floor((i * meshes.length) / SAMPLES)]);
    votes += measureIfMoved(level, object) && !level.world.isObjectAt(object, box) ? 1 : -1;
  }
  return votes > 1;
}

/** Gives each static mesh that no room lists its present box. The tree is refitted, and not sorted again. */
export function followShift(level: Level): void {
  const { slots, snapshots, roomlessStatics } = level.tracker;
  const { store } = level.world.parts;
  for (const object of roomlessStatics.items) {
    if (!measureIfMoved(level, object)) continue;
    storeBox(box, store.objects.bounds, object * 6);
    snapshots.takePlace(object, slots.meshOf(object));
  }
  store.outside.statics.refit();
  store.revision++;
}

function measureIfMoved({ tracker, world }: Level, object: number): boolean {
  const { objects, outside } = world.parts.store;
  return (
    tracker.roomlessStatics.has(object) &&
    objects.rooms[object] === outside.alone &&
    tracker.snapshots.mayHaveMoved(object, tracker.slots.meshOf(object)) &&
    tracker.measure(object, box)
  );
}
