// Which neighbour a space is only a part of.
import { doorwaysOf } from "./doorways.js";
import type { RoomRules, RoomTest } from "./room-rules.js";
import type { Link, Space } from "./spaces.js";

/** As shares of a space's cross-section: an opening that makes it a niche of a room, and one too large to be a door. */
const NICHE_OPENING = 0.1;
const LARGEST_DOOR = 0.25;

/** For a room: another that it is only a part of, as the opening between them is too large for a door. */
export function roomAround(
  space: Space,
  isRoom: RoomTest,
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
export function hostOf(space: Space, isRoom: RoomTest): Space | undefined {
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
