// Convex outlines in a plane: those of portals, of flat occluders and of their holes.
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";

/** Below this sine, a corner is so flat that core would drop it. */
const LEAST_TURN = 2e-3;
/** How far a new corner stands out from its edge, as a share of that edge. */
const BULGE = 0.05;

/** The angle by which a path turns left at its middle point. */
function turnAt(from: Vector2, corner: Vector2, to: Vector2): number {
  const [last, next] = [corner.subtract(from), to.subtract(corner)];
  return Math.atan2(last.x * next.y - last.y * next.x, last.dot(next));
}

/** Whether the points go once round anticlockwise, turning left at each. */
export function isConvex(points: readonly Vector2[]): boolean {
  if (points.length < 3) return false;
  const turns = points.map((point, i) => turnAt(points.at(i - 2)!, points.at(i - 1)!, point));
  const total = turns.reduce((sum, turn) => sum + turn, 0);
  return turns.every((turn) => Math.sin(turn) >= LEAST_TURN) && Math.abs(total - 2 * Math.PI) < 1e-3;
}

/** The convex outline of points in any order. Points that are one already, or that enclose nothing, are kept. */
export function outlineAround(points: Vector2[]): Vector2[] {
  if (isConvex(points)) return points;
  const sideAlong = (sorted: Vector2[]): Vector2[] => {
    const side: Vector2[] = [];
    for (const point of sorted) {
      while (side.length > 1 && Math.sin(turnAt(side.at(-2)!, side.at(-1)!, point)) < LEAST_TURN) side.pop();
      side.push(point);
    }
    return side.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  const outline = [...sideAlong(sorted), ...sideAlong(sorted.toReversed())];
  return outline.length < 3 ? points : outline;
}

/** With a point moved as far towards a place as keeps the outline convex; null if it cannot move at all. */
export function withPointDragged(points: readonly Vector2[], index: number, to: Vector2): Vector2[] | null {
  if (isConvex(points.with(index, to))) return points.with(index, to);
  const at = (share: number): Vector2[] => points.with(index, Vector2.Lerp(points[index], to, share));
  let [allowed, refused] = [0, 1];
  while (refused - allowed > 1e-4) {
    const middle = (allowed + refused) / 2;
    if (isConvex(at(middle))) allowed = middle;
    else refused = middle;
  }
  return allowed > 0 ? at(allowed) : null;
}

/** With a new point on the edge after this one. */
export function withPointAdded(points: readonly Vector2[], after: number): Vector2[] {
  const edge = points[(after + 1) % points.length].subtract(points[after]);
  const bulging = (share: number): Vector2[] =>
    points.toSpliced(
      after + 1,
      0,
      points[after].add(edge.scale(0.5)).addInPlaceFromFloats(edge.y * share, -edge.x * share),
    );
  const fitting = [1, 1 / 4, 1 / 16].map((share) => bulging(share * BULGE)).find(isConvex);
  if (!fitting) throw new RangeError("There is no room for another point on that edge.");
  return fitting;
}

export function encloses(outline: readonly Vector2[], point: Vector2): boolean {
  return outline.length > 0 && outline.every((to, i) => turnAt(outline.at(i - 1)!, to, point) >= 0);
}

/** About the origin. */
export function rectangle(width: number, height: number): Vector2[] {
  const [x, y] = [Math.abs(width) / 2, Math.abs(height) / 2];
  return [new Vector2(-x, -y), new Vector2(x, -y), new Vector2(x, y), new Vector2(-x, y)];
}
