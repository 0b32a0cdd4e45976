import { boxesOverlap } from "../../geometry/box.js";
import { ClipPolygon, PlaneSet } from "../../geometry/planes.js";
import { addSeparators } from "../../geometry/separators.js";
import type { RoomRecord } from "../model/records.js";
import type { PvsPortal, Window } from "./pvs-portal.js";

/** All the lines found so far that run from the first portal to this one: where they cross each. */
interface Beam {
  readonly current: PvsPortal;
  readonly source: Window;
  readonly pass: Window;
  queued: boolean;
}

const source = new ClipPolygon();
const pass = new ClipPolygon();
const target = new ClipPolygon();
const narrowed = new ClipPolygon();
const forwards = new PlaneSet(16);
const backwards = new PlaneSet(16);

/**
 * Finds the rooms that straight lines through one portal can reach, and adds them to `seen` (null for the
 * outside). Quake follows each chain of portals on its own, which takes exponential time; here the chains
 * that meet in a portal are merged into one beam, which grows to a fixed point. It yields after each beam.
 */
export function* followSightLines(
  first: PvsPortal,
  cachedExitsOf: (room: RoomRecord) => readonly PvsPortal[],
  seen: Set<RoomRecord | null>,
): Generator<void> {
  const beams = new Map<PvsPortal, Beam>();
  const queue: Beam[] = [{ current: first, source: first.whole, pass: first.whole, queued: true }];
  for (const beam of queue) {
    const { current } = beam;
    beam.queued = false;
    seen.add(current.to);
    if (!current.to || !aim(first, beam)) continue;
    for (const next of cachedExitsOf(current.to)) {
      if (next.portal === current.portal || next.portal === first.portal || !narrowTo(first, current, next))
        continue;
      const [from, through] = [first.windowOf(narrowed), next.windowOf(target)];
      let known = beams.get(next);
      if (!known) beams.set(next, (known = { current: next, source: from, pass: through, queued: false }));
      else if (![first.grow(known.source, from), next.grow(known.pass, through)].includes(true)) continue;
      if (!known.queued) queue.push(known);
      known.queued = true;
    }
    yield;
  }
}

/** Sets `source`, `pass` and the planes between them. */
function aim(first: PvsPortal, beam: Beam): boolean {
  const { current } = beam;
  forwards.count = 0;
  forwards.add(first.beyond, 0);
  forwards.add(current.beyond, 0);
  first.load(beam.source, source);
  if (current === first) return true;
  if (!source.clip(current.before, 0) || !current.load(beam.pass, pass).clip(first.beyond, 0)) return false;
  addSeparators(source, pass, forwards);
  return true;
}

/** Sets `target` to the part of the next portal that the beam reaches, and `narrowed` to the part of the source that sees it. */
function narrowTo(first: PvsPortal, current: PvsPortal, next: PvsPortal): boolean {
  if (!forwards.touches(next.shape.bounds, 0) || isEdgeOn(first, next) || isEdgeOn(current, next))
    return false;
  if (!next.shape.loadOutline(target).clipAll(forwards.planes, forwards.count)) return false;
  if (!narrowed.set(source.points, 0, source.length).clip(next.before, 0)) return false;
  if (current === first) return true;
  backwards.count = 0;
  addSeparators(target, pass, backwards);
  return narrowed.clipAll(backwards.planes, backwards.count);
}

/** A line through two portals in one plane lies in that plane and shows nothing, unless they are in one opening. */
function isEdgeOn({ beyond: a, shape }: PvsPortal, { beyond: b, shape: other }: PvsPortal): boolean {
  const alike = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  if (
    Math.abs(alike) < 1 - 1e-9 ||
    Math.abs(a[3] - b[3] * Math.sign(alike)) > shape.tolerance + other.tolerance
  )
    return false;
  return alike < 0 || !boxesOverlap(shape.bounds, 0, other.bounds, 0);
}
