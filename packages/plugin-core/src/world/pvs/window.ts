// Sight lines are clipped as rectangles in the planes of portals. That takes far less time than clipping polygons.
import type { ClipPolygon, PlaneSet } from "../../geometry/planes.js";

/** A part of a portal: the least and greatest distance along each of its two axes. */
export type Window = number[];

/** Three planes with unit normals. The distances from them are a point's place along a portal's two axes, and beyond it. */
export type Frame = Float64Array;
const DEPTH_AT = 8;

/** A steeper separator is the portal's own plane but for rounding, as between two portals in one opening. */
const STEEPEST = 1e4;

/** For each corner of a window, its three distances in another portal's frame. */
const corners = new Float64Array(12);
const slopes = new Float64Array(4);

export function copyWindow(from: Window, to: Window): Window {
  for (let k = 0; k < 4; k++) to[k] = from[k];
  return to;
}

export function holdsWindow(outer: Window, inner: Window): boolean {
  return outer[0] <= inner[0] && outer[1] >= inner[1] && outer[2] <= inner[2] && outer[3] >= inner[3];
}

/** Sets a window to the rectangle around a polygon in its portal's plane. */
export function fitWindow(window: Window, frame: Frame, { points, length }: ClipPolygon): void {
  for (let k = 0; k < 2; k++) {
    window[k * 2] = Infinity;
    window[k * 2 + 1] = -Infinity;
    for (let at = 0; at < length; at += 3) {
      const along =
        points[at] * frame[k * 4] + points[at + 1] * frame[k * 4 + 1] + points[at + 2] * frame[k * 4 + 2];
      window[k * 2] = Math.min(window[k * 2], along);
      window[k * 2 + 1] = Math.max(window[k * 2 + 1], along);
    }
  }
}

/** Shrinks a window to the rectangle around its part inside each plane in turn; false if nothing is left. */
export function narrowWindow(window: Window, frame: Frame, planes: Float64Array, count: number): boolean {
  let left = window[0];
  let right = window[1];
  let bottom = window[2];
  let top = window[3];
  for (let p = 0; p < count * 4; p += 4) {
    const a = planes[p];
    const b = planes[p + 1];
    const c = planes[p + 2];
    const perX = a * frame[0] + b * frame[1] + c * frame[2];
    const perY = a * frame[4] + b * frame[5] + c * frame[6];
    const atOrigin = planes[p + 3] - (a * frame[8] + b * frame[9] + c * frame[10]) * frame[11];
    const most = perX * (perX > 0 ? right : left) + perY * (perY > 0 ? top : bottom) + atOrigin;
    if (most < 0) return false;
    if (perX * (right - left) > most) left = right - most / perX;
    else if (perX * (left - right) > most) right = left - most / perX;
    if (perY * (top - bottom) > most) bottom = top - most / perY;
    else if (perY * (bottom - top) > most) top = bottom - most / perY;
  }
  window[0] = left;
  window[1] = right;
  window[2] = bottom;
  window[3] = top;
  return true;
}

/**
 * Adds the planes that run through an edge of `window` and a corner of `other`, with each window on its own side. A line
 * through both stays on a window's side once it has passed that window.
 *
 * @param way - 1 if `other` lies beyond the portal of `window`, and -1 if it lies before it.
 * @param inside - 1 for planes that have `other` inside, and -1 for planes that have `window` inside.
 */
export function addSeparators(
  window: Window,
  frame: Frame,
  other: Window,
  otherFrame: Frame,
  way: number,
  inside: number,
  out: PlaneSet,
): void {
  placeCorners(other, otherFrame, frame);
  const isClear = findSlopes(window, way);
  for (let edge = 0; edge < 4; edge++) {
    const axis = edge >> 1;
    const inward = edge & 1 ? -1 : 1;
    const slope = slopes[edge];
    let separates = Math.abs(slope) < STEEPEST;
    for (let at = 0; !isClear && at < 12; at += 3) {
      const depth = corners[at + 2] * way;
      if (depth <= 0 && (corners[at + axis] - window[edge]) * inward > slope * depth) separates = false;
    }
    if (!separates) continue;
    const to = out.count++ * 4;
    for (let k = 0; k < 4; k++)
      out.planes[to + k] = (slope * way * frame[DEPTH_AT + k] - inward * frame[axis * 4 + k]) * inside;
    out.planes[to + 3] += inward * window[edge] * inside;
  }
}

/** From each edge of a window, the steepest slope across it to a corner. False if some corner is on the portal's wrong side. */
function findSlopes(window: Window, way: number): boolean {
  let left = -Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  let top = -Infinity;
  let isClear = true;
  for (let at = 0; at < 12; at += 3) {
    const depth = corners[at + 2] * way;
    if (depth > 0) {
      const perDepth = 1 / depth;
      left = greater(left, (corners[at] - window[0]) * perDepth);
      right = greater(right, (window[1] - corners[at]) * perDepth);
      bottom = greater(bottom, (corners[at + 1] - window[2]) * perDepth);
      top = greater(top, (window[3] - corners[at + 1]) * perDepth);
    } else {
      isClear = false;
    }
  }
  slopes[0] = left;
  slopes[1] = right;
  slopes[2] = bottom;
  slopes[3] = top;
  return isClear;
}

/** `Math.max` is slower, as it must tell 0 from -0. */
function greater(a: number, b: number): number {
  return b > a ? b : a;
}

function placeCorners(window: Window, from: Frame, to: Frame): void {
  for (let k = 0; k < 3; k++) {
    const a = to[k * 4];
    const b = to[k * 4 + 1];
    const c = to[k * 4 + 2];
    const perX = a * from[0] + b * from[1] + c * from[2];
    const perY = a * from[4] + b * from[5] + c * from[6];
    const atOrigin = to[k * 4 + 3] - (a * from[8] + b * from[9] + c * from[10]) * from[11];
    corners[k] = atOrigin + perX * window[0] + perY * window[2];
    corners[3 + k] = atOrigin + perX * window[1] + perY * window[2];
    corners[6 + k] = atOrigin + perX * window[0] + perY * window[3];
    corners[9 + k] = atOrigin + perX * window[1] + perY * window[3];
  }
}
