import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** In widths of a handle: how far an arrow or a ring stands beside the middle handle, so that it never covers it. */
export const HANDLE_SPACING = 2.5;

/** Describes one drag handle: where it is, how it is constrained, and what dragging it does. */
export interface Grip {
  readonly position: Vector3;
  /** What it changes: a point, a radius or size, the place of the whole, its place along an axis, or the way that it faces. */
  readonly kind: "point" | "size" | "whole" | "slide" | "turn";
  /** What the history calls a drag of it. */
  readonly label: string;
  /** The point or sphere that dragging it picks. */
  readonly index?: number;
  /** The normal of the plane that it stays in, or the axis that it runs along; with neither, it faces the camera. */
  readonly plane?: Vector3;
  readonly axis?: Vector3;
  /** `step` is how far the pointer has moved since the last call. */
  readonly moveTo: (point: Vector3, step: Vector3) => void;
}

/** What a grip needs to carry out a drag. */
export interface GripTools<Edits> {
  readonly edits: Edits;
  /** Where a point dragged in the world lands. */
  readonly snapped: (point: Vector3) => Vector3;
  /** The width of a handle at a point of the world. */
  readonly sizeAt: (point: Vector3) => number;
}
