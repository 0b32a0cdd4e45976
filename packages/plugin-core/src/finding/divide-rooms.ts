import { Heap } from "../util/heap.js";
import { DisjointSets } from "./disjoint-sets.js";
import type { Spaces } from "./spaces.js";

/** In cubic metres. No room up to this size is divided, and no part is left that is smaller than the second. */
export const LARGEST_WHOLE_ROOM = 800;
const SMALLEST_PART = 60;
/** An opening smaller than this share of the smaller side's cross-section is a narrow place. */
const NARROW = 0.8;
/** Walls count for a little, so that the inside of furniture stays with the room around it. */
const WALL_WEIGHT = 1e-6;

interface Part {
  readonly leaf: number;
  volume: number;
  /** The open area towards each neighbour. */
  readonly openings: Map<Part, number>;
}

/**
 * Cuts rooms that sprawl, such as a cave or a maze of passages with no doors, at their narrow places. It takes their leaves
 * apart, and joins them again from the widest openings down. Returns the new sets of all leaves.
 */
export function* divideRooms(
  { sets, contacts, volumes }: Spaces,
  rooms: ReadonlySet<number>,
): Generator<number, DisjointSets> {
  const divided = new DisjointSets(volumes.length);
  const parts = new Map<number, Part>();
  volumes.forEach((volume, leaf) => {
    if (rooms.has(sets.find(leaf))) parts.set(leaf, { leaf, volume, openings: new Map() });
    else divided.join(sets.find(leaf), leaf);
  });
  const open = (a: Part, b: Part, area: number): void => {
    a.openings.set(b, area + (a.openings.get(b) ?? 0));
    b.openings.set(a, a.openings.get(b)!);
  };
  for (const {
    leaves: [a, b],
    openArea,
    area,
  } of contacts)
    if (parts.has(a) && parts.has(b) && sets.find(a) === sets.find(b))
      open(parts.get(a)!, parts.get(b)!, openArea + WALL_WEIGHT * area);

  const widthOf = (a: Part, b: Part): number =>
    a.openings.get(b)! / (Math.min(a.volume, b.volume) + 1e-12) ** (2 / 3);
  const queue = new Heap();
  const pairs: [Part, Part, number][] = [];
  const enqueue = (a: Part, b: Part): void => {
    queue.key[0] = -widthOf(a, b);
    queue.push(pairs.push([a, b, widthOf(a, b)]) - 1);
  };
  for (const part of parts.values())
    for (const other of part.openings.keys()) if (part.leaf < other.leaf) enqueue(part, other);
  while (queue.size > 0) {
    const [a, b, width] = pairs[queue.pop()];
    if (!a.openings.has(b)) continue;
    // A part that has grown since makes its openings narrower.
    if (widthOf(a, b) < width) {
      enqueue(a, b);
      continue;
    }
    if (
      width < NARROW &&
      a.volume + b.volume > LARGEST_WHOLE_ROOM &&
      Math.min(a.volume, b.volume) > SMALLEST_PART
    )
      continue;
    const [kept, gone] = a.openings.size >= b.openings.size ? [a, b] : [b, a];
    divided.join(kept.leaf, gone.leaf);
    kept.volume += gone.volume;
    for (const [other, area] of gone.openings) {
      other.openings.delete(gone);
      if (other === kept) continue;
      open(kept, other, area);
      enqueue(kept, other);
    }
    gone.openings.clear();
    yield 1;
  }
  return divided;
}
