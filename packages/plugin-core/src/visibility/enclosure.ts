import {
  addScaled,
  average,
  dot,
  extentAlong,
  flatten,
  scale,
  toVectors,
  type Vec3,
} from "../geometry/vector.js";
import { RAY_COUNT, type Probe } from "./probe.js";
import { Enclosure, type RoomRecord } from "./records.js";

const MAX_PORTALS_PROBED = 6;

/** Probes a room from a step inside its portals: the only places that are surely in it, however concave it is. */
export function measureEnclosure(room: RoomRecord, probe: Probe): Enclosure {
  if (!room.hull) return Enclosure.Bare;
  const corners = toVectors(room.hull.corners);
  const votesAt = (point: Vec3): number | null => {
    probe.begin(flatten([point]), 0);
    probe.castAtPortals(room);
    probe.castAtSurfaces(room, true);
    return probe.isBuriedIn(room) ? null : probe.votesFor(room);
  };

  const votes: number[] = [];
  for (const portal of room.portals.slice(0, MAX_PORTALS_PROBED)) {
    if (portal.facing === 0) continue;
    const { centre, normal, radius } = portal.shape;
    const inward = scale(normal, -portal.outwardFrom(room));
    const step = Math.min(radius, (extentAlong(corners, inward)[1] - dot(centre, inward)) / 2);
    // Should the step go through a narrow room, a short one is taken.
    const count = [step, step / 8].map((depth) => votesAt(addScaled(centre, inward, depth)));
    if (count[0] !== null) votes.push(count[0] > 1 ? count[0] : (count[1] ?? count[0]));
  }
  const atCentre = votesAt(average(corners)) ?? 0;
  if (Math.max(atCentre, ...votes) < RAY_COUNT / 2) return Enclosure.Bare;
  return (votes.length > 0 ? Math.min(...votes) : atCentre) === RAY_COUNT
    ? Enclosure.Whole
    : Enclosure.Partial;
}
