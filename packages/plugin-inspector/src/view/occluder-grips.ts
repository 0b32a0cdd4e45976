import type { Occluder } from "@babylon-portals/core";
import { PROPERTIES } from "@babylon-portals/core/edit";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { isEmptyNode, toLocal, toWorld } from "../editing/node-place.js";
import type { OccluderEdits } from "../editing/occluder-edits.js";
import { cornersOf, inSpace, isFlat, type Rim } from "../editing/occluder-shape.js";
import { HANDLE_SPACING, type Grip, type GripTools } from "./grip.js";

/** Where the indices of each rim's handles start, so that one number says which point is picked. */
export const FIRST_HANDLE: Record<Rim, number> = { points: 0, holePoints: PROPERTIES.occluder.points.max };

/** The smallest radius or half-size that a drag can give, in the node's space. */
const LEAST_REACH = 0.01;
const AXES = [Vector3.Right(), Vector3.Up(), Vector3.Forward()];

type Tools = GripTools<OccluderEdits>;

export function occluderGrips(occluder: Occluder, tools: Tools): Grip[] {
  const { shape } = occluder;
  const grips = [
    ...(shape === "spheres" ? sphereGrips(occluder, tools) : []),
    ...(shape === "polygon" ? rimGrips(occluder, "points", tools) : []),
    ...(shape === "box" || shape === "quad" ? sizeGrips(occluder, tools) : []),
    ...rimGrips(occluder, "holePoints", tools),
  ];
  // These come last, as they may come and go while another is dragged.
  return [...grips, ...wholeGrips(occluder, tools)];
}

function sphereGrips(occluder: Occluder, tools: Tools): Grip[] {
  const { node } = occluder;
  const { edits, snapped } = tools;
  const right = node.getScene().activeCamera?.getDirection(Vector3.Right()) ?? Vector3.Right();
  const outward = toLocal(node, toWorld(node, Vector3.Zero()).add(right)).normalize();
  return occluder.spheres.flatMap(({ center, radius }, index): Grip[] => [
    {
      kind: "point",
      label: "Move a sphere",
      index,
      position: toWorld(node, center),
      moveTo: (to) => edits.setSphere(occluder, index, { center: toLocal(node, snapped(to)) }),
    },
    {
      ...reachGrip(occluder, center, outward, radius, tools, (reach) =>
        edits.setSphere(occluder, index, { radius: reach }),
      ),
      index,
    },
  ]);
}

function sizeGrips(occluder: Occluder, tools: Tools): Grip[] {
  const lengths = occluder.size.asArray().slice(0, isFlat(occluder) ? 2 : 3);
  return lengths.flatMap((length, axis) =>
    [1, -1].map((side) =>
      reachGrip(occluder, Vector3.Zero(), AXES[axis].scale(side), Math.abs(length) / 2, tools, (reach) =>
        tools.edits.resize(occluder, axis, reach * 2),
      ),
    ),
  );
}

/** A handle for a radius or half-size: the distance from `from` along `outward`, in the node's space. */
function reachGrip(
  { node }: Occluder,
  from: Vector3,
  outward: Vector3,
  reach: number,
  { snapped }: Tools,
  setReach: (reach: number) => void,
): Grip {
  return {
    kind: "size",
    label: "Resize an occluder",
    position: toWorld(node, from.add(outward.scale(reach))),
    axis: Vector3.TransformNormal(outward, node.computeWorldMatrix()).normalize(),
    moveTo: (to) => setReach(Math.max(toLocal(node, snapped(to)).subtract(from).dot(outward), LEAST_REACH)),
  };
}

function rimGrips(occluder: Occluder, rim: Rim, { edits, snapped }: Tools): Grip[] {
  const { node } = occluder;
  const plane = normalOf(occluder);
  return cornersOf(occluder, rim).map((corner, index) => ({
    kind: "point",
    label: "Move a point",
    index: FIRST_HANDLE[rim] + index,
    position: toWorld(node, inSpace(corner)),
    plane,
    moveTo: (to) => {
      const { x, y } = toLocal(node, snapped(to));
      edits.dragPoint(occluder, rim, index, new Vector2(x, y));
    },
  }));
}

function wholeGrips(occluder: Occluder, { edits, sizeAt }: Tools): Grip[] {
  const { node, shape } = occluder;
  if (!isEmptyNode(node)) return [];
  const origin = toWorld(node, Vector3.Zero());
  const gripAt = (offset: Vector3, limit?: Partial<Grip>): Grip => ({
    kind: "whole",
    label: "Move an occluder",
    position: origin.add(offset),
    moveTo: (to) => edits.moveTo(occluder, to.subtract(offset)),
    ...limit,
  });
  if (isFlat(occluder)) {
    const normal = normalOf(occluder);
    const down = toWorld(node, Vector3.Down()).subtract(origin).normalize();
    return [
      gripAt(Vector3.Zero(), { plane: normal }),
      gripAt(down.scale(HANDLE_SPACING * sizeAt(origin)), { kind: "slide", axis: normal }),
    ];
  }
  const isCovered =
    shape === "spheres" &&
    occluder.spheres.some(({ center }) => Vector3.Distance(toWorld(node, center), origin) < sizeAt(origin));
  return isCovered ? [] : [gripAt(Vector3.Zero())];
}

/** In the world, towards the front of a flat occluder. */
export function normalOf({ node }: Occluder): Vector3 {
  const [x, y, z] = AXES.map((axis) => Vector3.TransformNormal(axis, node.computeWorldMatrix()));
  const normal = x.cross(y).normalize();
  return normal.dot(z) < 0 ? normal.negate() : normal;
}
