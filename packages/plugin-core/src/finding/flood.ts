import type { FaceIndex } from "./face.js";
import { SMALLEST_WAY_IN, type RoomRules, type RoomTest } from "./room-rules.js";
import type { Space, Spaces } from "./spaces.js";

/** In cubic metres. A smaller space that is not inside a solid joins whichever neighbour it is most open to. */
const SMALLEST_SEED = 0.5;
/** In metres: the width of a gap that only rounding has made. */
const ROUNDING = 2e-4;

/** Joins the leaves of each given shape, and the leaves that can be passed between. Returns the shape of each space that has one. */
export function* flood(
  { sets, middles, contacts }: Spaces,
  index: FaceIndex,
  { shapeAt }: RoomRules,
): Generator<number, Map<number, number>> {
  const firstLeaves = new Map<number, number>();
  for (const [leaf, middle] of middles.entries()) {
    const shape = shapeAt(middle);
    if (shape >= 0 && !firstLeaves.has(shape)) firstLeaves.set(shape, leaf);
    if (shape >= 0) sets.join(firstLeaves.get(shape)!, leaf);
    if (leaf % 256 === 0) yield 0;
  }
  const shapes = new Map(Array.from(firstLeaves, ([shape, leaf]) => [leaf, shape]));
  let outdoors = -1;
  for (const [i, contact] of contacts.entries()) {
    if (contact.leaves[1] < 0 && outdoors < 0) outdoors = contact.leaves[0];
    const [a, b] = contact.leaves.map((leaf) => sets.find(leaf < 0 ? outdoors : leaf));
    if (a !== b && !shapes.has(a) && !shapes.has(b) && (contact.leaves[1] < 0 || contact.isPassable(index)))
      sets.join(a, b);
    if (i % 256 === 0) yield (0.3 * i) / contacts.length;
  }
  return shapes;
}

/** A watershed: slivers join their neighbours through the largest gaps first, and no two seeds are ever joined. */
export function* fillCracks(spaces: Spaces, isRoom: RoomTest): Generator<number, void> {
  const { sets, contacts } = spaces;
  const seeds = new Set<number>();
  const isDoorway = ({ links }: Space): boolean =>
    [...links].filter(([other, link]) => isRoom(other) && link.openArea - link.freeArea > SMALLEST_WAY_IN)
      .length > 1;
  for (const space of (yield* spaces.measure(0.35)).values())
    if (
      isRoom(space) ||
      isDoorway(space) ||
      space.volume >= SMALLEST_SEED ||
      space.backArea > 0.4 * space.surfaceArea
    )
      seeds.add(space.id);
  const gaps = contacts.filter(
    ({ freeArea, area, leaves }) => freeArea > ROUNDING * Math.sqrt(area) && leaves[1] >= 0,
  );
  for (const [i, { leaves }] of gaps.sort((a, b) => b.freeArea - a.freeArea).entries()) {
    const [a, b] = leaves.map((leaf) => sets.find(leaf));
    if (!seeds.has(b)) sets.join(a, b);
    else if (!seeds.has(a)) sets.join(b, a);
    if (i % 4096 === 0) yield 0.45;
  }
}
