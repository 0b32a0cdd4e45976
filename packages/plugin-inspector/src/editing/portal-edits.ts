import type { Portal, Room } from "@babylon-portals/core";
import { setSettings } from "@babylon-portals/core/edit";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Quaternion, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Changes, EditContext } from "./edit-context.js";
import { onBoundaryOf } from "./room-boundary.js";
import { findOpening, type Opening } from "./openings.js";
import { meshesOf } from "./occluder-shape.js";
import { isConvex, withPointAdded, withPointDragged } from "./outlines.js";
import { planeSetting, PortalPlane } from "./portal-plane.js";
import { portalsTouching } from "./room-names.js";
import { innerCornersOf } from "./room-space.js";
import { withTwins } from "./twins.js";

/** Edits to the shape and place of portals. */
export class PortalEdits {
  constructor(private readonly context: EditContext) {}

  /** Adds a door-sized portal to a room: in an opening if one is given, or else in the middle of the room. */
  add(room: Room, opening: Opening = doorInMiddleOf(room)): Portal {
    const { history, manager } = this.context;
    return history.record("Add a portal", () => {
      const taken = new Set(room.node.getChildren().map((child) => child.name));
      let number = 1;
      while (taken.has(`portal_*${number}`)) number++;
      const node = new TransformNode(`portal_*${number}`, manager.scene);
      node.parent = room.node;
      history.touchNew(node);
      // `context.set` would update the level first, which could read the new node before it has a shape.
      setSettings(manager, node, "portal", settingsToFill(node, opening));
      this.context.set(node, "node", { role: "portal" });
      return portalsTouching(manager, room).find((portal) => portal.node === node)!;
    });
  }

  /** Resizes a portal to the doorway that a ray from the camera goes through, or makes one there. */
  fitToOpening(ray: Ray, portal?: Portal | null): Portal {
    const { manager } = this.context;
    const seen = findOpening(manager.scene, ray);
    if (!seen) throw new Error("There is no opening under the pointer. Point through a doorway or a window.");
    const step = seen.xAxis.cross(seen.yAxis).scale(seen.depth / 2 + 0.05);
    const near = manager.roomAt(seen.centre.subtract(step)) ?? manager.roomAt(ray.origin);
    // From outside the level, the only room is the one behind the opening.
    const room = near ?? manager.roomAt(seen.centre.add(step));
    const outward = near ? seen : { ...seen, xAxis: seen.xAxis.negate() };
    const opening = room ? onBoundaryOf(room, outward) : outward;
    const fitted = portal ?? manager.portals.find((each) => standsIn(each, opening));
    if (fitted) {
      const isReversed = fitted.getWorldNormal().dot(opening.xAxis.cross(opening.yAxis)) < 0;
      const facing = isReversed ? { ...opening, xAxis: opening.xAxis.negate() } : opening;
      this.context.set(fitted.node, "portal", settingsToFill(fitted.node, facing), "Fit to opening");
      return fitted;
    }
    if (!room) throw new Error("The opening has no room on either side. Add a room first.");
    return this.add(room, opening);
  }

  setPoints(portal: Portal, points: readonly Vector2[], label = "Change a portal's points"): void {
    if (points.length < 3) throw new RangeError("A portal needs at least three points.");
    if (!isConvex(points)) throw new RangeError("A portal must stay convex.");
    this.context.set(portal.node, "portal", { points: points.flatMap((point) => point.asArray()) }, label);
  }

  /** Moves a point as far towards a place as keeps the portal convex. */
  dragPoint(portal: Portal, index: number, to: Vector2): void {
    const points = withPointDragged(portal.points, index, to);
    if (points) this.setPoints(portal, points, "Move a portal's point");
  }

  /** Adds a point on the edge after this one, and gives its index. */
  addPoint(portal: Portal, after: number): number {
    this.setPoints(portal, withPointAdded(portal.points, after), "Add a point to a portal");
    return after + 1;
  }

  removePoint(portal: Portal, index: number): void {
    this.setPoints(portal, portal.points.toSpliced(index, 1), "Remove a point from a portal");
  }

  /** Goes back to the shape of its mesh. */
  revertToMesh(portal: Portal): void {
    if (meshesOf(portal.node).length === 0) throw new Error("This portal has no mesh to go back to.");
    this.context.set(portal.node, "portal", { points: null, plane: null }, "Revert a portal");
  }

  /** By an offset in the world. */
  move(portal: Portal, offset: Vector3): void {
    const { origin, xAxis, yAxis } = new PortalPlane(portal);
    this.setPlane(portal, origin.add(offset), xAxis, yAxis, portal.points, "Move a portal");
  }

  /** About its centre, by an angle in radians around an axis of the world. */
  turn(portal: Portal, axis: Vector3, angle: number): void {
    const { origin, xAxis, yAxis } = new PortalPlane(portal);
    const centre = centreOf(portal.getWorldPoints());
    const turned = (vector: Vector3): Vector3 =>
      vector.applyRotationQuaternion(Quaternion.RotationAxis(axis.clone(), angle));
    this.setPlane(
      portal,
      centre.add(turned(origin.subtract(centre))),
      turned(xAxis),
      turned(yAxis),
      portal.points,
      "Turn a portal",
    );
  }

  /** Reverses the way that it was authored to face. It stays where it is. */
  flip(portal: Portal): void {
    const { origin, xAxis, yAxis } = new PortalPlane(portal);
    const mirrored = portal.points.map(({ x, y }) => new Vector2(-x, y)).reverse();
    this.setPlane(portal, origin, xAxis.negate(), yAxis, mirrored, "Flip a portal");
  }

  flipAll(): void {
    const { history, manager } = this.context;
    // Reading a portal after each change, as `context.set` does, would rebuild the level once for every portal.
    const flips = withTwins(manager.portals).map((portal) => {
      const { origin, xAxis, yAxis } = portal.getPlane();
      const plane = [origin, xAxis.negate(), yAxis].flatMap((vector) => vector.asArray());
      return { node: portal.node, plane, points: portal.points.reverse().flatMap(({ x, y }) => [-x, y]) };
    });
    history.record("Flip all portals", () => {
      for (const { node } of flips) history.touch(node);
      for (const { node, ...changes } of flips) setSettings(manager, node, "portal", changes);
    });
  }

  /** With null, it finds its own target. */
  link(portal: Portal, room: Room | null): void {
    if (room === portal.room) throw new RangeError("A portal cannot lead to the room that it starts in.");
    this.context.set(portal.node, "portal", { linkedRoom: room?.name ?? "" }, "Link a portal");
  }

  private setPlane(
    portal: Portal,
    origin: Vector3,
    xAxis: Vector3,
    yAxis: Vector3,
    points: Vector2[],
    label: string,
  ): void {
    const plane = planeSetting(portal.node.computeWorldMatrix(), origin, xAxis, yAxis);
    this.context.set(
      portal.node,
      "portal",
      { plane, points: points.flatMap((point) => point.asArray()) },
      label,
    );
  }
}

/** The settings that make a node's portal fill an opening. */
function settingsToFill(node: Node, { centre, xAxis, yAxis, width, height }: Opening): Changes<"portal"> {
  const world = node.computeWorldMatrix(true);
  // Below a mirroring parent, the same axes would face the other way.
  const plane = planeSetting(world, centre, world.determinant() < 0 ? xAxis.negate() : xAxis, yAxis);
  const points = [-width, -height, width, -height, width, height, -width, height].map((value) => value / 2);
  return { plane, points };
}

export function centreOf(points: readonly Vector3[]): Vector3 {
  return points
    .reduce((sum, point) => sum.addInPlace(point), Vector3.Zero())
    .scaleInPlace(1 / (points.length || 1));
}

function doorInMiddleOf(room: Room): Opening {
  const corners = innerCornersOf(room);
  const centre = corners.length > 0 ? centreOf(corners) : room.node.computeWorldMatrix().getTranslation();
  return { centre, xAxis: Vector3.Right(), yAxis: Vector3.Up(), width: 1, height: 2, depth: 0 };
}

function standsIn(portal: Portal, { centre, xAxis, yAxis, width, height, depth }: Opening): boolean {
  const offset = centreOf(portal.getWorldPoints()).subtract(centre);
  const reach = (axis: Vector3): number => 2 * Math.abs(offset.dot(axis));
  return (
    reach(xAxis) < width &&
    reach(yAxis) < height &&
    reach(xAxis.cross(yAxis)) < depth + Math.min(width, height) / 2
  );
}
