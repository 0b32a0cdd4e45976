// Joins the leaves of a partition into the rooms that a person would draw. Nothing here need be right for the picture to be.
import type { Vec3 } from "../geometry/vector.js";
import { divideRooms, LARGEST_WHOLE_ROOM } from "./divide-rooms.js";
import { doorwaysOf } from "./doorways.js";
import type { FaceIndex } from "./face.js";
import type { Link, Space, Spaces } from "./spaces.js";

/** Cubic metres. A smaller space that is not inside a solid joins whichever neighbour it is most open to. */
const SMALLEST_SEED = 0.5;
const LOWEST_ROOM = 1.6;
const LEAST_GIRTH = 0.85;
/** A space with no way in is a room only if it is plainly one, and no shaft or loft. */
const SEALED_ROOM = { height: 2.1, girth: 2, area: 4 };
/** As shares of a space's cross-section: an opening that makes it a niche of a room, and one too large to be a door. */
const NICHE_OPENING = 0.1;
const LARGEST_DOOR = 0.25;
/** A space this small and this open is a deep doorway or an alcove. */
const RECESS = { area: 9, walledShare: 0.79 };
const SMALLEST_WAY_IN = 0.3;
const LOFT_HEIGHT = 1.95;
const LOWEST_DOOR = 1.4;
/** In metres: the width of a gap that only rounding has made. */
const ROUNDING = 2e-5;
const MAX_ROUNDS = 8;

export interface RoomRules {
  readonly maxDoorWidth: number;
  readonly isWidthGiven: boolean;
  readonly minRoomArea: number;
  /** Of a typical wall, in metres. */
  readonly wallHeight: number;
  /** The number of the given shape that holds a point, or -1. */
  readonly shapeAt: (point: Vec3) => number;
}

export interface Proposal {
  /** The rooms, the outdoors among them. Their links lead to voids too. */
  readonly rooms: Space[];
  /** The shape that gave a room, by the room's number. */
  readonly shapes: Map<number, number>;
}

export function* proposeRooms(
  spaces: Spaces,
  index: FaceIndex,
  rules: RoomRules,
): Generator<number, Proposal> {
  const { sets } = spaces;
  const shapes = yield* flood(spaces, index, rules);
  const isRoom = (space: Space): boolean =>
    shapes.has(space.id) || space.isOutdoors || looksLikeRoom(space, rules);
  yield* fillCracks(spaces, isRoom);

  let measured = yield* spaces.measure(0.5);
  for (let round = 0, isChanged = true; isChanged && round < MAX_ROUNDS; round++) {
    isChanged = false;
    // A space that has grown in this round must be measured again before it is judged.
    const grown = new Set<Space>();
    for (const space of [...measured.values()].sort((a, b) => a.volume - b.volume)) {
      if (grown.has(space) || space.isOutdoors || shapes.has(space.id)) continue;
      const host = isRoom(space) ? roomAround(space, isRoom, rules) : hostOf(space, isRoom);
      if (!host || sets.find(host.id) === space.id) continue;
      sets.join(host.id, space.id);
      grown.add(measured.get(sets.find(host.id))!);
      isChanged = true;
    }
    if (isChanged) measured = yield* spaces.measure(0.5 + (0.5 * (round + 1)) / MAX_ROUNDS);
  }

  const isSprawling = (space: Space): boolean =>
    isRoom(space) && !space.isOutdoors && !shapes.has(space.id) && space.volume > LARGEST_WHOLE_ROOM;
  const sprawling = new Set([...measured.values()].filter(isSprawling).map(({ id }) => id));
  if (sprawling.size > 0) {
    spaces.sets = yield* divideRooms(spaces, sprawling);
    measured = yield* spaces.measure(1);
  }

  const hasWayIn = ({ links }: Space): boolean =>
    [...links].some(
      ([other, link]) => isRoom(other) && link.openArea > SMALLEST_WAY_IN && doorwaysOf(link).length > 0,
    );
  const isPlainlyRoom = (space: Space): boolean =>
    space.isOutdoors
      ? !isInsideSolid(space)
      : space.height >= SEALED_ROOM.height &&
        space.girth >= SEALED_ROOM.girth &&
        space.floorArea >= SEALED_ROOM.area;
  const hasDoorToRoom = ({ links }: Space): boolean =>
    [...links].some(
      ([other, link]) =>
        isRoom(other) &&
        !other.isOutdoors &&
        !isLow(other) &&
        doorwaysOf(link).some(({ height }) => height > LOWEST_DOOR),
    );
  // The space above a ceiling is low and wide, and no door leads to it.
  const isLoft = (space: Space): boolean =>
    !shapes.has(space.id) && isLow(space) && !isRoofless(space) && !hasDoorToRoom(space);
  const isKept = (space: Space): boolean =>
    sprawling.has(sets.find(space.id)) ||
    (isRoom(space) && (shapes.has(space.id) || isPlainlyRoom(space) || hasWayIn(space)));
  return { rooms: [...measured.values()].filter((space) => isKept(space) && !isLoft(space)), shapes };
}

/** Joins the leaves of each given shape, and the leaves that can be passed between. Returns the shape of each space that has one. */
function* flood(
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
function* fillCracks(spaces: Spaces, isRoom: (space: Space) => boolean): Generator<number, void> {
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

/** A room of two-sided sheets may have its normals turned outwards too, but is not as thin as a wall. */
function isInsideSolid({ undrawnArea, backArea, wallArea, girth }: Space): boolean {
  return (girth < SEALED_ROOM.girth ? backArea : undrawnArea) > 0.5 * wallArea;
}

function isRoofless({ links, floorArea }: Space): boolean {
  return [...links].some(([{ isOutdoors }, { levelArea }]) => isOutdoors && levelArea > 0.5 * floorArea);
}

function isLow({ volume, floorArea, isOutdoors }: Space): boolean {
  return !isOutdoors && volume < LOFT_HEIGHT * floorArea;
}

function looksLikeRoom(space: Space, { minRoomArea, wallHeight }: RoomRules): boolean {
  const { floorArea, height, girth, wallArea, surfaceArea, links } = space;
  const glassArea = [...links.values()].reduce((sum, link) => sum + link.glassArea, 0);
  const isRecess = floorArea < RECESS.area && wallArea + glassArea < RECESS.walledShare * surfaceArea;
  return (
    floorArea >= minRoomArea &&
    height >= Math.min(LOWEST_ROOM, 0.8 * wallHeight) &&
    girth >= LEAST_GIRTH &&
    !isRecess &&
    !isInsideSolid(space)
  );
}

/** For a room: another that it is only a part of, as the opening between them is too large for a door. */
function roomAround(
  space: Space,
  isRoom: (space: Space) => boolean,
  { maxDoorWidth, isWidthGiven }: RoomRules,
): Space | undefined {
  // The default width is a guess, so a wider opening between two large rooms is a door too.
  const largestDoor = isWidthGiven ? 1e-3 : LARGEST_DOOR;
  const isTooLarge = (other: Space, link: Link): boolean => {
    const area = link.openArea - link.glassArea;
    if (area < largestDoor * Math.min(space.crossSection, other.crossSection)) return false;
    return (
      link.levelArea > 0.6 * Math.min(space.floorArea, other.floorArea) ||
      doorwaysOf(link).some(({ width }) => width > maxDoorWidth)
    );
  };
  return [...space.links].find(
    ([other, link]) => !other.isOutdoors && isRoom(other) && isTooLarge(other, link),
  )?.[0];
}

/**
 * For a space that is no room: the neighbour that it is a niche of. A wall's inside or a loft joins a room only if that
 * leaves the room less open than it was.
 */
function hostOf(space: Space, isRoom: (space: Space) => boolean): Space | undefined {
  const links = [...space.links]
    .filter(([, { openArea }]) => openArea > 1e-6)
    .sort((a, b) => b[1].openArea - a[1].openArea);
  const rooms = links.filter(([other, link]) => isRoom(other) && link.openArea >= 0.5 * links[0][1].openArea);
  const [host, link] = rooms.find(([other]) => !other.isOutdoors) ?? rooms.at(0) ?? links.at(0) ?? [];
  const isHollow = space.backArea < 0.5 * space.wallArea || space.backArea < (link?.openArea ?? 0);
  const leastOpening = (host && isRoom(host) ? NICHE_OPENING : LARGEST_DOOR) * space.crossSection;
  if (
    host &&
    isHollow &&
    link!.openArea >= leastOpening &&
    (isRoom(host) || space.wallArea === 0 || host.backArea < 0.5 * host.wallArea)
  )
    return host;

  // Furniture joins the room that it stands in, which makes that room's shape simpler.
  const around = [...space.links].filter(([other]) => isRoom(other));
  const isFurnitureOf = (room: Space, { area }: Link): boolean =>
    !isHollow &&
    area > 0.3 * space.surfaceArea &&
    around.every(([other, { area }]) => other === room || area < 0.05 * space.surfaceArea);
  const gainOf = (room: Space, { openArea }: Link): number =>
    [...space.links].reduce(
      (gain, [other, each]) => (other === room ? gain : gain - each.openArea - each.undrawnArea),
      openArea,
    );
  const isBetter = ([room, each]: [Space, Link]): boolean =>
    space.volume < 0.25 * room.volume && gainOf(room, each) > (isFurnitureOf(room, each) ? -1e-6 : 1e-6);
  return around.find(isBetter)?.[0];
}
