// Joins the leaves of a partition into the rooms that a person would draw. Nothing here need be right for the picture to be.
import { divideRooms, LARGEST_WHOLE_ROOM } from "./divide-rooms.js";
import type { FaceIndex } from "./face.js";
import { fillCracks, flood } from "./flood.js";
import { hostOf, roomAround } from "./host-rooms.js";
import { isWorthListing, looksLikeRoom, type RoomRules } from "./room-rules.js";
import type { Space, Spaces } from "./spaces.js";

const MAX_ROUNDS = 8;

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

  const isKept = (space: Space): boolean =>
    shapes.has(space.id) ||
    ((isRoom(space) || sprawling.has(sets.find(space.id))) && isWorthListing(space, isRoom));
  return { rooms: [...measured.values()].filter(isKept), shapes };
}
