import { addScaled, average, dot, extentAlong, scale, toVectors, type Vec3 } from "../../geometry/vector.js";
import { RAY_COUNT, type SixRayProbe } from "./six-ray-probe.js";
import { Enclosure, type RoomRecord } from "../model/records.js";

const MAX_PORTALS_PROBED = 4;

const origin = new Float64Array(3);

/** Probes a room from a step inside its portals: the only places that are surely in it, however concave it is. */
export function measureEnclosure(room: RoomRecord, probe: SixRayProbe): Enclosure {
  if (!room.hull || room.cells) return Enclosure.Bare;
  const corners = toVectors(room.hull.corners);
  const votesAt = (point: Vec3): number | null => {
    origin.set(point);
    probe.begin(origin, 0);
    probe.castAtPortals(room);
    probe.castAtSurfaces(room, true);
    let isNotInRoom = probe.isInSolidOf(room) || probe.seesFromOutside(room);
    for (let ray = 0; ray < RAY_COUNT; ray++)
      isNotInRoom ||= probe.seesThroughBack(ray) && probe.escapes(ray);
    return isNotInRoom ? null : probe.votesFor(room);
  };

  const votes: number[] = [];
  for (const portal of room.portals.slice(0, MAX_PORTALS_PROBED)) {
    if (portal.facing === 0) continue;
    const { centre, normal, radius } = portal.shape;
    const inward = scale(normal, -portal.outwardFrom(room));
    const step = Math.min(radius, (extentAlong(corners, inward)[1] - dot(centre, inward)) / 2);
    // A step may land in a cupboard, or go right through a narrow room; then a shorter one is taken.
    const count = [1, 1 / 4, 1 / 16].reduce<number | null>(
      (found, share) => found ?? votesAt(addScaled(centre, inward, step * share)),
      null,
    );
    if (count !== null) votes.push(count);
  }
  if (votes.length > 0 && Math.max(...votes) >= RAY_COUNT / 2) return judge(Math.min(...votes));

  const atCentre = votesAt(average(corners));
  if (votes.length === 0 && atCentre === null) return Enclosure.Partial;
  if ((atCentre ?? 0) < RAY_COUNT / 2) return Enclosure.Bare;
  return judge(Math.min(atCentre!, ...votes));
}

function judge(leastVotes: number): Enclosure {
  return leastVotes === RAY_COUNT ? Enclosure.Whole : Enclosure.Partial;
}
