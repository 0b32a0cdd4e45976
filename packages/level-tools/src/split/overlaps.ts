// Of two triangles that overlap in one plane, the later is seen. So they must stay in one piece, which keeps their order.
import { boxAround, halve, type Cluster } from "./halving.js";

type Vector = readonly number[];

interface Branch {
  readonly box: Vector;
  readonly clusters: readonly Cluster[];
  readonly children: readonly Branch[];
}

/** As shares of a primitive's size: how far apart two planes may be and still be one, and how deep an overlap counts. */
const PLANE_TOLERANCE = 2e-5;
const EDGE_TOLERANCE = 2e-7;
const LEAF_SIZE = 6;
/** For each triangle, on average. Fans of slivers, whose boxes all overlap, would otherwise take quadratic time. */
const MAX_PAIRS = 2000;

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Of length 1, or not a number if the two are parallel. */
function unitCross(a: Vector, b: Vector): Vector {
  const cross = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const length = Math.sqrt(dot(cross, cross));
  return [cross[0] / length, cross[1] / length, cross[2] / length];
}

/** Each triangle is in one cluster, with those that it overlaps. Null if there are too many pairs to test. */
export function clusterOverlaps(positions: Float64Array, indices: ArrayLike<number>): Cluster[] | null {
  const points = Array.from({ length: positions.length / 3 }, (_, i) =>
    Array.from(positions.subarray(i * 3, i * 3 + 3)),
  );
  const corners = Array.from({ length: Math.floor(indices.length / 3) }, (_, i) =>
    [0, 1, 2].map((k) => points[indices[i * 3 + k]]),
  );
  const normals = corners.map(([a, b, c]) => unitCross(minus(b, a), minus(c, a)));
  const singles = corners.map((each, i) => ({
    triangles: [i],
    box: boxAround(each.map((point) => ({ box: [...point, ...point] }))),
  }));
  const root = branchOf(singles);
  const size = Math.hypot(...minus(root.box.slice(3), root.box));
  const gap = size * PLANE_TOLERANCE;

  const leaders = Int32Array.from(corners.keys());
  const leaderOf = (triangle: number): number => {
    while (leaders[triangle] !== triangle) triangle = leaders[triangle] = leaders[leaders[triangle]];
    return triangle;
  };
  const liesIn = (a: number, b: number): boolean =>
    corners[a].every((point) => Math.abs(dot(normals[b], point) - dot(normals[b], corners[b][0])) <= gap);
  const hasSeparatingEdge = (a: number, b: number): boolean =>
    corners[a].some((from, k) => {
      const outward = unitCross(minus(corners[a][(k + 1) % 3], from), normals[a]);
      return corners[b].every(
        (point) => !(dot(outward, point) - dot(outward, from) < -size * EDGE_TOLERANCE),
      );
    });
  let pairsLeft = corners.length * MAX_PAIRS;
  const search = (a: Branch, b: Branch): void => {
    if (pairsLeft < 0 || !areNear(a.box, b.box, gap)) return;
    if (a === b && a.children.length > 0) {
      const [first, second] = a.children;
      search(first, first);
      search(second, second);
      search(first, second);
    } else if (a.children.length > 0 || b.children.length > 0) {
      const [larger, other] = a.clusters.length >= b.clusters.length ? [a, b] : [b, a];
      for (const child of larger.children) search(child, other);
    } else {
      pairsLeft -= a.clusters.length * b.clusters.length;
      for (const one of a.clusters) {
        for (const other of b.clusters) {
          const [i, j] = [one.triangles[0], other.triangles[0]];
          if (!areNear(one.box, other.box, gap) || leaderOf(i) === leaderOf(j)) continue;
          if ((liesIn(i, j) || liesIn(j, i)) && !hasSeparatingEdge(i, j) && !hasSeparatingEdge(j, i))
            leaders[leaderOf(i)] = leaderOf(j);
        }
      }
    }
  };
  search(root, root);
  if (pairsLeft < 0) return null;

  const groups = new Map<number, number[]>();
  for (const triangle of corners.keys()) {
    if (!groups.has(leaderOf(triangle))) groups.set(leaderOf(triangle), []);
    groups.get(leaderOf(triangle))!.push(triangle);
  }
  return Array.from(groups.values(), (triangles) => ({
    triangles,
    box: boxAround(triangles.map((i) => singles[i])),
  }));
}

function branchOf(clusters: readonly Cluster[]): Branch {
  return {
    box: boxAround(clusters),
    clusters,
    children: clusters.length > LEAF_SIZE ? halve(clusters).map(branchOf) : [],
  };
}

function areNear(a: Vector, b: Vector, gap: number): boolean {
  for (let k = 0; k < 3; k++) if (a[k] > b[k + 3] + gap || b[k] > a[k + 3] + gap) return false;
  return true;
}
