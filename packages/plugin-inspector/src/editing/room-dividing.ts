import { cellFacesOf, type Portal, type Room, type RoomManager } from "@babylon-portals/core";
import { getSettings, moveNode, setSettings, whyNotMovable } from "@babylon-portals/core/edit";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Changes } from "./edit-context.js";
import type { LevelEditor } from "./level-editor.js";
import { placeOf, putInPlace, toLocal } from "./node-place.js";
import { outlineAround } from "./outlines.js";
import { PortalPlane } from "./portal-plane.js";
import { spanOf } from "./room-boundary.js";
import { cellsOf, cellsSetting, planeIn } from "./room-cells.js";
import { cornersOn, facesOf, sectionOf, sideOf, type Cut } from "./room-cuts.js";
import { isBound } from "./room-joining.js";
import { freeName, linksTo, portalsTouching } from "./room-names.js";
import { isFound } from "./room-space.js";

/** Makes a new room of the smaller part of a room that a plane cuts off, and gives the portal between the two. */
export function divideRoom(editor: LevelEditor, room: Room, given: Cut): Portal {
  const { manager, history } = editor;
  const [behind, ahead] = spanOf(facesOf(room).flat(2), given.point, given.normal);
  const cut = ahead > -behind ? { ...given, normal: given.normal.negate() } : given;
  const opening = sectionOf(room, cut);
  if (!opening) throw new RangeError(`That place is not inside "${room.name}", or is at its very edge.`);

  return history.recordAll("Split a room", () => {
    const sideOfPortal = (portal: Portal): number => sideOf(portal.getWorldPoints(), cut);
    const crossed = portalsTouching(manager, room).filter((portal) => sideOfPortal(portal) === 0);
    for (const portal of crossed) dividePortal(manager, portal, cut);
    const beyond = portalsTouching(manager, room).filter((portal) => sideOfPortal(portal) > 0);
    const name = freeName(room.name.replace(/_\d+$/, ""), manager.rooms);
    const [kept, taken] = [-1, 1].map((side) => shapeOn(room, cut, side));
    const relink = linksTo(manager, room, beyond);
    const leaving = beyond.filter((portal) => portal.room === room).map(({ node }) => node);
    const contents = room.node.getChildren().filter((node) => isContentBeyond(editor, node, cut));

    const node = new TransformNode(`room_${name}`, manager.scene);
    putInPlace(node, placeOf(room.node as TransformNode));
    const { simplify, priority } = getSettings(room.node, "room");
    setSettings(manager, node, "room", { ...taken, simplify, priority });
    setSettings(manager, node, "node", getSettings(room.node, "node"));
    manager.createRoom(node, { name });
    setSettings(manager, room.node, "room", kept);
    for (const part of [...leaving, ...contents]) {
      if (whyNotMovable(part, node) === null) moveNode(manager, part, node);
      else if (leaving.includes(part)) setSettings(manager, part, "portal", { sourceRoom: name });
    }
    relink(name);
    const portal = editor.portals.add(room, opening);
    setSettings(manager, portal.node, "portal", { linkedRoom: name });
    return portal;
  });
}

/** The portal keeps its part behind the cut, and a copy of it gets the rest. */
function dividePortal(manager: RoomManager, portal: Portal, cut: Cut): void {
  const [inPlane, corners] = [new PortalPlane(portal), portal.getWorldPoints()];
  const [kept, taken] = [-1, 1].map((side) =>
    outlineAround(cornersOn([corners], cut, side).map((corner) => inPlane.fromWorld(corner))).flatMap(
      (point) => point.asArray(),
    ),
  );
  const { origin, xAxis, yAxis } = portal.getPlane();
  const plane = [origin, xAxis, yAxis].flatMap((vector) => vector.asArray());
  const { twoWay, margin, sourceRoom, includeInBound } = getSettings(portal.node, "portal");
  const linkedRoom = portal.linkedRoom?.name ?? "";
  const copy = new TransformNode(`portal_${linkedRoom}`, manager.scene);
  putInPlace(copy, placeOf(portal.node as TransformNode));
  setSettings(manager, copy, "portal", {
    twoWay,
    margin,
    sourceRoom,
    includeInBound,
    plane,
    points: taken,
    linkedRoom,
  });
  setSettings(manager, copy, "node", { role: "portal" });
  setSettings(manager, portal.node, "portal", { plane, points: kept });
}

function shapeOn(room: Room, cut: Cut, side: number): Changes<"room"> {
  if (!isFound(room)) {
    const corners = cornersOn(facesOf(room)[0], cut, side);
    return { points: corners.flatMap((corner) => toLocal(room.node, corner).asArray()) };
  }
  const plane = planeIn(room.node, cut.point, cut.normal.scale(side));
  const sides = cellFacesOf(room).map((faces) => sideOf(faces.flat(), cut));
  const cells = cellsOf(room, room.node).flatMap((planes, i) =>
    sides[i] === 0 ? [[...planes, plane]] : sides[i] === side ? [planes] : [],
  );
  return { points: null, cells: cellsSetting(cells) };
}

/** A mesh that the cut goes through stays in its room, and is drawn from both. */
function isContentBeyond(editor: LevelEditor, node: Node, cut: Cut): boolean {
  const hasRole = (each: Node): boolean => isBound(each) || editor.portalOn(each) !== undefined;
  if ([node, ...node.getDescendants()].some(hasRole)) return false;
  const { min, max } = node.getHierarchyBoundingVectors();
  const corners = [min.x, max.x].flatMap((x) => [min.z, max.z].map((z) => new Vector3(x, min.y, z)));
  return min.x <= max.x && sideOf(corners, cut) > 0;
}
