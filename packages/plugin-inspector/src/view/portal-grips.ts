import type { Portal } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { centreOf, type PortalEdits } from "../editing/portal-edits.js";
import { PortalPlane } from "../editing/portal-plane.js";
import { HANDLE_SPACING, type Grip, type GripTools } from "./grip.js";

/** In widths of a handle: the drag that turns a portal by one radian. */
const DRAG_PER_RADIAN = 8;

export function portalGrips(portal: Portal, { edits, snapped, sizeAt }: GripTools<PortalEdits>): Grip[] {
  const plane = new PortalPlane(portal);
  const corners = portal.points.map((point) => plane.toWorld(point));
  if (corners.length === 0) return [];
  const centre = centreOf(corners);
  const size = sizeAt(centre);
  const upright = uprightIn(plane);
  const apart = upright.scale(HANDLE_SPACING * size);
  const move = { label: "Move a portal", moveTo: (_: Vector3, step: Vector3) => edits.move(portal, step) };

  const camera = portal.node.getScene().activeCamera;
  // The ring is dragged across the view, and the portal turns as if its near side were pushed that way.
  const across = upright.cross((camera?.globalPosition ?? Vector3.Zero()).subtract(centre)).normalize();
  return [
    { ...move, kind: "whole", position: centre, plane: plane.normal },
    { ...move, kind: "slide", position: centre.subtract(apart), axis: portal.getWorldNormal() },
    {
      kind: "turn",
      label: "Turn a portal",
      position: centre.add(apart),
      axis: across,
      moveTo: (_, step) => edits.turn(portal, upright, step.dot(across) / (DRAG_PER_RADIAN * size)),
    },
    ...corners.map((position, index): Grip => ({
      kind: "point",
      label: "Move a point",
      position,
      index,
      plane: plane.normal,
      moveTo: (to) => edits.dragPoint(portal, index, plane.fromWorld(snapped(to))),
    })),
  ];
}

/** The direction in a portal's plane that is nearest to up. A level portal has none, and gives its own y axis. */
function uprightIn({ normal, yAxis }: PortalPlane): Vector3 {
  const up = Vector3.Up().subtractInPlace(normal.scale(normal.y));
  return (up.length() > Math.SQRT1_2 ? up : yAxis.clone()).normalize();
}
