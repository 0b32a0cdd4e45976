import { Polyhedron } from "../geometry/polyhedron.js";
import type { Vec3 } from "../geometry/vector.js";
import { mixWord } from "../util/hash.js";
import { MultiMap } from "../util/multi-map.js";
import type { Partition, Region } from "./partition.js";

/** No room, or more than one. */
const [NONE, MIXED] = [-1, -2];
const ROUNDING = 1e-7;

interface Cell {
  /** Four numbers each, facing inwards. */
  readonly planes: number[][];
  readonly corners: Vec3[];
}

const solid = new Polyhedron();

/** For each room, as few convex cells as readily make up its leaves. `roomOf` gives a leaf's room, or -1. */
export function* cellsOf(
  partition: Partition,
  roomOf: (leaf: number) => number,
): Generator<number, Map<number, number[][]>> {
  const regions = [partition.root];
  for (const { children } of regions) if (children) regions.push(...children);
  const rooms = new Map<Region, number>();
  for (const region of regions.toReversed()) {
    const [front, back] = region.children?.map((child) => rooms.get(child)!) ?? [];
    rooms.set(region, !region.children ? roomOf(region.leaf) : front === back ? front : MIXED);
  }
  const byRoom = new MultiMap<number, Cell>();
  for (const [i, region] of regions.entries()) {
    const room = rooms.get(region)!;
    if (room <= NONE || (region.parent && rooms.get(region.parent) === room)) continue;
    // Most of the planes above a region are far from it, and cutting by them all would take much longer.
    const bounding = new Set(
      leavesOf(region).flatMap(({ boundaries }) => Array.from(boundaries, ({ plane }) => plane)),
    );
    const planes = partition
      .planesOf(region)
      .filter(([plane]) => bounding.has(plane))
      .map(([{ normal, offset }, sign]) => [
        normal[0] * sign,
        normal[1] * sign,
        normal[2] * sign,
        -offset * sign,
      ]);
    const cell = cellWithin(planes, partition.box);
    if (cell) byRoom.add(room, cell);
    yield (0.7 * i) / regions.length;
  }
  const cells = new Map<number, number[][]>();
  for (const [room, ofRoom] of byRoom.entries())
    cells.set(
      room,
      (yield* joinCells(ofRoom, partition.box)).map(({ planes }) => planes.flat()),
    );
  return cells;
}

function leavesOf(top: Region): Region[] {
  const regions = [top];
  for (const { children } of regions) if (children) regions.push(...children);
  return regions.filter(({ children }) => !children);
}

/** Without the planes that cut nothing; null if nothing is left. */
function cellWithin(planes: number[][], box: Float64Array): Cell | null {
  solid.reset(box).addPlanes(planes.flat()).build();
  const kept = planes.filter((_, i) => solid.areas[i] > 1e-14);
  return kept.length >= 4 && solid.volume > 1e-13 ? { planes: kept, corners: solid.faces().flat() } : null;
}

/** Two cells that meet in a plane become one if each lies within the other's other planes. */
function* joinCells(given: readonly Cell[], box: Float64Array): Generator<number, Cell[]> {
  const keyOf = (plane: number[], sign: number): number =>
    plane.reduce((hash, value) => mixWord(mixWord(hash, Math.round((value * sign) / ROUNDING)), 1), 1);
  const holds = (planes: number[][], { corners }: Cell): boolean =>
    planes.every((plane) =>
      corners.every(
        (corner) => plane[0] * corner[0] + plane[1] * corner[1] + plane[2] * corner[2] + plane[3] > -ROUNDING,
      ),
    );
  const cells = new Set<Cell>();
  const byPlane = new MultiMap<number, Cell>();
  const joinedWithNeighbour = (cell: Cell): Cell | null => {
    for (const shared of cell.planes) {
      const [own, key] = [cell.planes.filter((plane) => plane !== shared), keyOf(shared, -1)];
      for (const other of byPlane.get(key)) {
        if (!cells.has(other) || !holds(own, other)) continue;
        const others = other.planes.filter((plane) =>
          plane.some((value, k) => Math.abs(value + shared[k]) > ROUNDING),
        );
        const joined =
          others.length < other.planes.length && holds(others, cell)
            ? cellWithin([...own, ...others], box)
            : null;
        if (joined && cells.delete(other)) return joined;
      }
    }
    return null;
  };
  for (let cell of given) {
    for (let joined = joinedWithNeighbour(cell); joined; joined = joinedWithNeighbour(cell)) cell = joined;
    cells.add(cell);
    for (const plane of cell.planes) byPlane.add(keyOf(plane, 1), cell);
    yield 0.9;
  }
  return [...cells];
}
