import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** Describes one drag handle: where it is, how it is constrained, and what dragging it does. */
export interface Grip {
  readonly position: Vector3;
  /** What it changes: a point, a radius or size, or the place of the whole. */
  readonly kind: "point" | "size" | "whole";
  /** What the history calls a drag of it. */
  readonly label: string;
  /** The point or sphere that dragging it picks. */
  readonly index?: number;
  /** The normal of the plane that it stays in, or the axis that it runs along; with neither, it faces the camera. */
  readonly plane?: Vector3;
  readonly axis?: Vector3;
  readonly moveTo: (point: Vector3) => void;
}
