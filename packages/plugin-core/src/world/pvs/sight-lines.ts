import { ClipPolygon, PlaneSet } from "../../geometry/planes.js";
import { Heap } from "../../util/heap.js";
import type { RoomRecord } from "../model/records.js";
import type { PvsPortal } from "./pvs-portal.js";
import { addSeparators, copyWindow, fitWindow, holdsWindow, narrowWindow, type Window } from "./window.js";

/** A step of a generator costs about as much as a beam. */
const BEAMS_PER_STEP = 8;

// They start with fractions, so that V8 stores their numbers unboxed from the first use.
const [source, pass, target, narrowed] = [0, 1, 2, 3].map((): Window => [0.5, 0.5, 0.5, 0.5]);
const outline = new ClipPolygon();
const forwards = new PlaneSet(10);
const backwards = new PlaneSet(9);
let searchCount = 0;

/**
 * Finds the rooms that straight lines through one portal can reach, and adds them to `seen` (null for the
 * outside). Quake follows each chain of portals on its own, which takes exponential time; here the chains
 * that meet in a portal are merged into one beam, which grows to a fixed point. It yields every few beams.
 */
export function* followSightLines(
  first: PvsPortal,
  cachedExitsOf: (room: RoomRecord) => readonly PvsPortal[],
  seen: Set<RoomRecord | null>,
): Generator<void> {
  const search = ++searchCount;
  const queued = [first];
  const nearestFirst = new Heap();
  nearestFirst.push(0);
  copyWindow(first.whole, first.source);
  copyWindow(first.whole, first.pass);
  seen.add(first.to);

  const follow = (current: PvsPortal): void => {
    current.isQueued = false;
    if (!current.to || !aim(first, current)) return;
    const exits = current.onwardOf(cachedExitsOf(current.to));
    for (let i = 0; i < exits.length; i++) {
      const next = exits[i];
      if (next.portal === first.portal || !narrowTarget(first, next)) continue;
      const isKnown = next.search === search;
      // Narrowing the source is most of the work, and could add nothing to a beam that holds all of it.
      if (isKnown && holdsWindow(next.source, source)) copyWindow(source, narrowed);
      else if (!narrowSource(first, current, next)) continue;
      if (isKnown) {
        const hasSourceGrown = first.grow(next.source, narrowed);
        if (!(next.grow(next.pass, target) || hasSourceGrown) || next.isQueued) continue;
      } else {
        next.search = search;
        copyWindow(narrowed, next.source);
        copyWindow(target, next.pass);
        seen.add(next.to);
      }
      next.isQueued = true;
      setKey(first, next, nearestFirst.key);
      nearestFirst.push(queued.push(next) - 1);
    }
  };
  while (nearestFirst.size > 0) {
    for (let n = 0; n < BEAMS_PER_STEP && nearestFirst.size > 0; n++) follow(queued[nearestFirst.pop()]);
    yield;
  }
}

/** Near beams go first, so that most chains have joined a beam before it is followed. */
function setKey({ frame: a, whole }: PvsPortal, { frame: b, pass }: PvsPortal, key: Float64Array): void {
  key[0] = 0;
  for (let k = 0; k < 3; k++) {
    const from = (a[k] * (whole[0] + whole[1]) + a[4 + k] * (whole[2] + whole[3])) / 2 - a[8 + k] * a[11];
    const to = (b[k] * (pass[0] + pass[1]) + b[4 + k] * (pass[2] + pass[3])) / 2 - b[8 + k] * b[11];
    key[0] += (to - from) * (to - from);
  }
}

/** Sets `source`, `pass` and the planes between them. */
function aim(first: PvsPortal, current: PvsPortal): boolean {
  forwards.count = 0;
  copyWindow(current.source, source);
  if (current !== first) {
    if (!narrowWindow(source, first.frame, current.before, 1)) return false;
    if (!narrowWindow(copyWindow(current.pass, pass), current.frame, first.beyond, 1)) return false;
    addSeparators(source, first.frame, pass, current.frame, 1, 1, forwards);
    addSeparators(pass, current.frame, source, first.frame, -1, -1, forwards);
    forwards.add(first.beyond, 0);
  }
  forwards.add(current.beyond, 0);
  return true;
}

/** Sets `target` to the part of the next portal that the beam reaches. */
function narrowTarget(first: PvsPortal, next: PvsPortal): boolean {
  const { planes, count } = forwards;
  if (!narrowWindow(copyWindow(next.whole, target), next.frame, planes, count) || first.isEdgeOnTo(next))
    return false;
  if (next.isRectangle) return true;
  if (!next.shape.loadOutline(outline).clipAll(planes, count)) return false;
  fitWindow(target, next.frame, outline);
  return true;
}

/** Sets `narrowed` to the part of the source that sees the target. */
function narrowSource(first: PvsPortal, current: PvsPortal, next: PvsPortal): boolean {
  backwards.count = 0;
  backwards.add(next.before, 0);
  if (current !== first) {
    addSeparators(pass, current.frame, target, next.frame, 1, -1, backwards);
    addSeparators(target, next.frame, pass, current.frame, -1, 1, backwards);
  }
  return narrowWindow(copyWindow(source, narrowed), first.frame, backwards.planes, backwards.count);
}
