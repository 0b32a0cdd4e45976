// The ways to give a level rooms, or to do without them.
import type { Action } from "../rows/edit-row.js";
import { counted } from "../rows/labels.js";
import type { Session } from "../session.js";
import { addRoomTool } from "../view/tools.js";
import { toolAction } from "./tool-actions.js";

export function findRoomsAction(session: Session): Action {
  const { manager, editor } = session;
  return {
    label: "Find Rooms",
    help: "Find all rooms and doors from the walls, and bake occluders. It replaces the rooms that were found or added by a click.",
    disabled: editor.finding.task.progress !== null,
    async run() {
      session.tool = null;
      const rooms = await editor.finding.findAll();
      if (rooms?.length === 0)
        session.notify(
          "No rooms were found: there is no space with a floor and walls all round. Occluders were baked.",
        );
      else if (rooms)
        session.notify(
          `Found ${counted(rooms.length, "room")}. The level has ${counted(manager.portals.length, "portal")}.`,
        );
    },
  };
}

export function addRoomAction(session: Session): Action {
  const help = "Then click inside a space, to make a room that is fitted to its walls.";
  const action = toolAction(session, addRoomTool(session), help);
  return { ...action, disabled: !action.isOn && session.editor.finding.task.progress !== null };
}

export function bakeAction(session: Session): Action {
  const { baking } = session.editor;
  return {
    label: "Bake Occluders",
    help: "Make the static, opaque meshes occlude. The picture stays the same.",
    disabled: baking.task.progress !== null,
    async run() {
      const report = await baking.bake();
      if (report?.meshCount === 0)
        throw new Error("No static, opaque mesh has a face as large as Min Face Size, so nothing was baked.");
      if (report) session.notify(`Baked ${report.triangleCount} triangles into ${report.faceCount} faces.`);
    },
  };
}

export function newGroupAction(session: Session): Action {
  return {
    label: "New Group",
    help: "Add an empty group. Its rooms share a priority, and come into play together.",
    disabled: session.manager.rooms.length === 0,
    run: () => session.select(session.editor.membership.addGroup()),
  };
}
