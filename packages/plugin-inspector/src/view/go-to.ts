import { Occluder, Portal, Room } from "@babylon-portals/core";
import { edgesOf } from "@babylon-portals/core/debug";
import type { ArcRotateCamera } from "@babylonjs/core/Cameras/arcRotateCamera.js";
import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Entity } from "../editing/level-editor.js";
import { toWorld } from "../editing/node-place.js";
import { isFlat } from "../editing/occluder-shape.js";
import { centreOf } from "../editing/portal-edits.js";
import { boxAround, innerCornersOf } from "../editing/room-space.js";
import { normalOf } from "./occluder-grips.js";
import { loopsAround } from "./occluder-outline.js";

/** The direction from a subject to a camera that sees three of its sides. */
const THREE_QUARTER_VIEW = new Vector3(0.6, 0.4, -0.8);

/** Takes the active camera to where it sees something: before a portal or an occluder, inside a room, or beside any other node. */
export function goTo(subject: Entity | Node): void {
  const node = "node" in subject ? subject.node : subject;
  const { eye, target } = viewOf(subject, node);
  placeCamera(node.getScene(), eye, target);
}

export function placeCamera(scene: Scene, eye: Vector3, target: Vector3): void {
  const camera = scene.activeCamera as Partial<TargetCamera & ArcRotateCamera> | null;
  if (!camera?.setTarget) return;
  if (camera.setPosition) {
    camera.setTarget(target.clone());
    camera.setPosition(eye);
  } else {
    camera.position!.copyFrom(eye);
    camera.setTarget(target);
  }
}

function viewOf(subject: Entity | Node, node: Node): { eye: Vector3; target: Vector3 } {
  const corners = subject instanceof Portal ? subject.getWorldPoints() : [];
  if (subject instanceof Portal && corners.length > 0) {
    const target = centreOf(corners);
    const back = subject.getWorldNormal().scale(-2.2 * Vector3.Distance(target, corners[0]));
    const places = [1, 0.75, 0.5].map((share) => target.add(back.scale(share)));
    const hull = subject.room?.getHull()?.vertices ?? [];
    const depth = Math.max(...hull.map((vertex) => vertex.subtract(target).dot(back) / back.lengthSquared()));
    return { eye: places.find((_, i) => 1 - i / 4 < depth) ?? places[2], target };
  }
  const outline =
    subject instanceof Occluder
      ? loopsAround(subject)
          .flat()
          .map((point) => toWorld(node, point))
      : [];
  if (subject instanceof Occluder && outline.length > 0) {
    const target = centreOf(outline);
    const reach = outline.reduce((most, point) => Math.max(most, Vector3.Distance(point, target)), 0);
    // A little aside, so that the handle on its normal does not cover the one in its middle.
    const away = isFlat(subject)
      ? normalOf(subject).add(THREE_QUARTER_VIEW.scale(0.3)).normalize()
      : THREE_QUARTER_VIEW;
    return { eye: target.add(away.scale(3 * reach)), target };
  }
  const inner = subject instanceof Room ? innerCornersOf(subject) : [];
  if (inner.length > 0) {
    const target = centreOf(inner);
    const corner = Vector3.Lerp(target, inner[0], 0.7);
    return { eye: corner.set(corner.x, target.y, corner.z), target };
  }
  const edges = subject instanceof Room ? edgesOf(subject) : [];
  const { min, max } = edges.length > 0 ? boxAround(edges.flat()) : node.getHierarchyBoundingVectors();
  const isEmpty = min.x > max.x;
  const target = isEmpty ? node.computeWorldMatrix().getTranslation() : Vector3.Center(min, max);
  const size = Math.max(isEmpty ? 0 : Vector3.Distance(min, max), 1);
  return { eye: target.add(THREE_QUARTER_VIEW.scale(size)), target };
}
