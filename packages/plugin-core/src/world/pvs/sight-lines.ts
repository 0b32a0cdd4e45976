import { boxesOverlap } from "../../geometry/box.js";
import { ClipPolygon, PlaneSet } from "../../geometry/planes.js";
import { addSeparators } from "../../geometry/separators.js";
import type { RoomRecord } from "../model/records.js";
import type { Gate, Window } from "./pvs-portal.js";

/** All the lines found so far that run from the first gate to this one: where they cross each. */
interface Beam {
  readonly gate: Gate;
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
 * Finds the rooms that straight lines through one gate can reach, and adds them to `seen` (null for the
 * outside). Quake follows each chain of portals on its own, which takes exponential time; here the chains
 * that meet in a gate are merged into one beam, which grows to a fixed point. It yields after each beam.
 */
export function* followSightLines(
  first: Gate,
  gatesOf: (room: RoomRecord) => readonly Gate[],
  seen: Set<RoomRecord | null>,
): Generator<void> {
  const beams = new Map<Gate, Beam>();
  const queue: Beam[] = [{ gate: first, source: first.whole, pass: first.whole, queued: true }];
  for (const beam of queue) {
    const { gate } = beam;
    beam.queued = false;
    seen.add(gate.to);
    if (!gate.to || !aim(first, beam)) continue;
    for (const next of gatesOf(gate.to)) {
      if (next.portal === gate.portal || next.portal === first.portal || !narrowTo(first, gate, next))
        continue;
      const [from, through] = [first.windowOf(narrowed), next.windowOf(target)];
      let known = beams.get(next);
      if (!known) beams.set(next, (known = { gate: next, source: from, pass: through, queued: false }));
      else if (![first.grow(known.source, from), next.grow(known.pass, through)].includes(true)) continue;
      if (!known.queued) queue.push(known);
      known.queued = true;
    }
    yield;
  }
}

/** Sets `source`, `pass` and the planes between them. */
function aim(first: Gate, beam: Beam): boolean {
  const { gate } = beam;
  forwards.count = 0;
  forwards.add(first.beyond, 0);
  forwards.add(gate.beyond, 0);
  first.load(beam.source, source);
  if (gate === first) return true;
  if (!source.clip(gate.before, 0) || !gate.load(beam.pass, pass).clip(first.beyond, 0)) return false;
  addSeparators(source, pass, forwards);
  return true;
}

/** Sets `target` to the part of the next gate that the beam reaches, and `narrowed` to the part of the source that sees it. */
function narrowTo(first: Gate, gate: Gate, next: Gate): boolean {
  if (!forwards.touches(next.shape.bounds, 0) || isEdgeOn(first, next) || isEdgeOn(gate, next)) return false;
  if (!next.shape.loadOutline(target).clipAll(forwards.planes, forwards.count)) return false;
  if (!narrowed.set(source.points, 0, source.length).clip(next.before, 0)) return false;
  if (gate === first) return true;
  backwards.count = 0;
  addSeparators(target, pass, backwards);
  return narrowed.clipAll(backwards.planes, backwards.count);
}

/** A line through two gates in one plane lies in that plane and shows nothing, unless they are in one opening. */
function isEdgeOn({ beyond: a, shape }: Gate, { beyond: b, shape: other }: Gate): boolean {
  const alike = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  if (
    Math.abs(alike) < 1 - 1e-9 ||
    Math.abs(a[3] - b[3] * Math.sign(alike)) > shape.tolerance + other.tolerance
  )
    return false;
  return alike < 0 || !boxesOverlap(shape.bounds, 0, other.bounds, 0);
}
