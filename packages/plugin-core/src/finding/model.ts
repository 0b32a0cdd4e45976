// What the search for rooms takes and gives. It works in one space, whose Y axis points up.
import type { Surface } from "../geometry/triangle-mesh.js";
import type { Vec3 } from "../geometry/vector.js";

export interface ModelSurface extends Surface {
  /** False for glass, which parts two rooms but hides nothing. */
  readonly isOpaque: boolean;
}

/** A closed surface that gives one room its shape and name. */
export interface RoomShape extends Surface {
  readonly name: string;
}

export interface Model {
  readonly surfaces: readonly ModelSurface[];
  readonly shapes: readonly RoomShape[];
  /** The corners of each portal that is there already. */
  readonly portals: readonly Vec3[][];
  /** The number of the room that is there already at a point; -1 if there is none. */
  readonly givenRoomAt: (point: Vec3) => number;
}

export interface SearchOptions {
  readonly unitsPerMetre?: number;
  /** In metres. */
  readonly maxDoorWidth?: number;
  /** In square metres. */
  readonly minRoomArea?: number;
}

/** Lengths are in metres from here on. */
export interface FoundSpace {
  readonly name: string;
  /** From 1; null for the outdoor room. */
  readonly storey: number | null;
  readonly area: number;
  /** For each cell, a, b, c and d of each plane. A point is inside where ax + by + cz + d >= 0. */
  readonly cells: readonly (readonly number[])[];
}

export interface FoundDoorway {
  readonly from: FoundSpace;
  /** A number is that of a room that was there already. */
  readonly to: FoundSpace | number;
  /** Anticlockwise about the way out of `from`. */
  readonly corners: readonly Vec3[];
}

export interface Layout {
  readonly unitsPerMetre: number;
  readonly spaces: readonly FoundSpace[];
  readonly doorways: readonly FoundDoorway[];
}
