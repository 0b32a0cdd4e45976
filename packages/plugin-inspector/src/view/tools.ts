import type { Portal, Room } from "@babylon-portals/core";
import { pickDrawn } from "../editing/drawn-surfaces.js";
import { isPrimitive } from "../editing/occluder-shape.js";
import { cutAlong } from "../editing/room-cuts.js";
import { divideRoom } from "../editing/room-dividing.js";
import type { Session } from "../session.js";
import type { Tool } from "./tool.js";

/** As a share of its distance: how far in front of the surface under the pointer the clicked place is. */
const STEP_BACK = 0.01;

/** With null, for whichever portal is in the opening, or a new one. */
export function fitTool(session: Session, portal: Portal | null): Tool {
  return {
    name: "Fit to Opening",
    hint: "Click through a doorway or a window.",
    subject: portal,
    click: (ray) => session.select(session.editor.portals.fitToOpening(ray, portal)),
  };
}

export function addRoomTool(session: Session): Tool {
  const { finding } = session.editor;
  return {
    name: "Add Room",
    hint: "Click the floor or a wall of each space that is to be a room.",
    subject: null,
    repeats: true,
    start: () => finding.search(),
    stop: () => finding.task.cancel(),
    async click(ray) {
      const hit = pickDrawn(session.manager.scene, ray);
      if (!hit) throw new RangeError("There is nothing under the pointer. Click a floor or a wall.");
      const room = await finding.addAt(ray.origin.add(ray.direction.scale(hit.distance * (1 - STEP_BACK))));
      if (room) session.select(room);
    },
  };
}

export function splitRoomTool(session: Session, room: Room): Tool {
  return {
    name: "Split Room",
    hint: "Click a wall, the floor or a doorway, where the new portal is to be.",
    subject: room,
    click: (ray) => session.select(divideRoom(session.editor, room, cutAlong(session.manager, room, ray))),
  };
}

export function takeMeshesTool(session: Session, room: Room): Tool {
  const { membership } = session.editor;
  return {
    name: "Take Meshes",
    hint: `Click each mesh that is to be in "${room.name}".`,
    subject: room,
    repeats: true,
    click(ray) {
      const mesh = pickDrawn(session.manager.scene, ray)?.pickedMesh;
      if (!mesh) throw new RangeError("There is no mesh under the pointer.");
      const node = isPrimitive(mesh) ? mesh.parent! : mesh;
      if (node === room.node || membership.ownerOf(node) === room)
        throw new RangeError(`"${node.name}" is in this room already.`);
      if (session.manager.rooms.some((other) => other.node === node))
        throw new RangeError(`"${node.name}" is a room itself. Join the two rooms instead.`);
      membership.moveToRoom(node, room);
      session.notify(`"${node.name}" is now in "${room.name}".`);
    },
  };
}
