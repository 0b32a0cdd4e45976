import { boxAroundVectors } from "../geometry/box.js";
import type { Vec3 } from "../geometry/vector.js";
import type { Room } from "../rooms/room.js";
import { CellSet } from "../world/cells/cell-set.js";

/** Convex polygons that do not overlap. Each corner is an x and a z of the world. */
export type RoomSection = readonly (readonly (readonly [number, number])[])[];

/** A room seen from above. Heights are along the world's y axis. */
export interface RoomPlan {
  readonly bottom: number;
  readonly top: number;
  /** Where it first gets wide. A room may reach lower, into a drain or a flight of steps. */
  readonly floor: number;
  /** The level cut at a height; empty if the room does not reach it. */
  sectionAt(height: number): RoomSection;
  /** The same, unless that cut shows little of the room. Then it is the room's widest cut. */
  footprintAt(height: number): RoomSection;
}

/** The faces of a convex solid. */
type Solid = readonly (readonly Vec3[])[];

/** How many heights are tried in the search for the floor and the widest cut. */
const TRIED_HEIGHTS = 24;
/** The floor is the lowest cut that has this share of the widest one's area. */
const FLOOR_SHARE = 0.25;
/** A cut shows a room well if it has this share of the widest one's area. */
const FAIR_SHARE = 0.6;

/** A room gets a new set of cells whenever its shape or place changes. */
const known = new WeakMap<CellSet, RoomPlan>();

/**
 * What a map needs to draw a room as it now stands: a found room's cells, or any other room's hull. Null if it has no shape.
 *
 * @example
 * ```ts
 * for (const corners of planOf(room)?.sectionAt(camera.globalPosition.y) ?? []) fillPolygon(corners);
 * ```
 */
export function planOf(room: Room): RoomPlan | null {
  room._graph.refresh();
  const { world } = room._graph;
  const record = world.parts.store.rooms.items[room._handle];
  if (!record) return null;
  const { cells } = record;
  if (!(cells instanceof CellSet)) return record.hull && planOfSolids([record.hull.faces()]);
  if (!known.has(cells)) known.set(cells, planOfSolids(cells.cells.map((_, cell) => cells.facesOf(cell))));
  return known.get(cells)!;
}

function planOfSolids(solids: readonly Solid[]): RoomPlan {
  const [, bottom, , , top] = boxAroundVectors(solids.flat(2), new Float64Array(6));
  const sectionAt = (height: number): RoomSection =>
    solids.map((faces) => cut(faces, height)).filter((corners) => corners.length > 2);
  const step = (top - bottom) / TRIED_HEIGHTS;
  const cuts = Array.from({ length: TRIED_HEIGHTS }, (_, i) => sectionAt(bottom + (i + 0.5) * step));
  const areas = cuts.map(areaOf);
  const most = Math.max(...areas);
  const widest = cuts[areas.indexOf(most)] ?? [];
  return {
    bottom,
    top,
    floor: bottom + step * areas.findIndex((area) => area >= most * FLOOR_SHARE),
    sectionAt,
    footprintAt(height) {
      const section = sectionAt(height);
      return areaOf(section) < FAIR_SHARE * most ? widest : section;
    },
  };
}

function cut(faces: Solid, height: number): RoomSection[number] {
  const corners: [number, number][] = [];
  for (const face of faces) {
    face.forEach(([x, y, z], i) => {
      const [fromX, fromY, fromZ] = face.at(i - 1)!;
      // Each edge is in two faces, and runs upwards in one of them.
      if (!(fromY <= height && y > height)) return;
      const share = (height - fromY) / (y - fromY);
      corners.push([fromX + share * (x - fromX), fromZ + share * (z - fromZ)]);
    });
  }
  const mean = (axis: number): number =>
    corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  const [middleX, middleZ] = [mean(0), mean(1)];
  const angleOf = ([x, z]: [number, number]): number => Math.atan2(z - middleZ, x - middleX);
  return corners.sort((a, b) => angleOf(a) - angleOf(b));
}

function areaOf(section: RoomSection): number {
  let twice = 0;
  for (const corners of section)
    corners.forEach(([x, z], i) => (twice += corners.at(i - 1)![0] * z - x * corners.at(i - 1)![1]));
  return twice / 2;
}
