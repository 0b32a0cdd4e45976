import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { fileRootOf, nearest } from "../babylon/nodes.js";
import type { Level } from "../conversion/level.js";
import type { Room } from "../rooms/room.js";
import type { BranchWalker, Setting } from "./branch.js";

/** The meshes that are in found rooms, and below no room. Their settings keep those of different rooms apart. */
export function* meshesOfFoundRooms(level: Level, walker: BranchWalker): Generator<[AbstractMesh, Setting]> {
  const homes = new Map<AbstractMesh, Room>();
  for (const mesh of level.scene.meshes) {
    const room = foundRoomOf(level, mesh);
    if (room) homes.set(mesh, room);
  }
  for (const root of new Set([...homes.keys()].map(fileRootOf))) {
    for (const [mesh, setting] of walker.meshesBelow(root)) {
      const room = homes.get(mesh);
      if (!room) continue;
      // A mesh with no parent shares an anchor with no other, so it takes the node above its room.
      const own = mesh === root ? walker.settingBelow(fileRootOf(room.node), mesh) : setting;
      yield [mesh, { ...own, anchor: { ...own.anchor, room }, key: `${room.node.uniqueId} ${own.key}` }];
    }
  }
}

function foundRoomOf({ graph, tracker, world }: Level, mesh: AbstractMesh): Room | null {
  const object = tracker.slots.objectOf(mesh);
  if (object < 0 || nearest(graph.rooms, mesh)) return null;
  const { rooms, objects } = world.parts.store;
  return rooms.items[objects.home[object]]?.cells ? graph.roomByHandle(objects.home[object]) : null;
}
