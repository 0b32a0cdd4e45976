// Finds a level's triangles in a proxy, by where they are and nothing else.
import { PROPERTIES } from "@babylon-portals/core/edit";
import { uvName, uvSetCountOf } from "./apply-charts.js";
import { areaOf, triangleOf, type Chart, type Surface } from "./surfaces.js";

export interface Matching {
  readonly charts: Map<Surface, Chart>;
  /** Of the level's triangles, by their surface. */
  readonly unmatched: Map<Surface, number[]>;
}

interface ProxyTriangle {
  readonly points: number[][];
  readonly uvs: number[][];
  readonly page: number;
  isTaken: boolean;
}

/** As a share of the largest coordinate: several roundings to 32 bits. */
const TOLERANCE = 2e-6;
const CELL_IN_TOLERANCES = 64;
/** Added to the cost of a match, whose position error costs at most 1. Winding matters most, then being unused. */
const TAKEN_COST = 2;
const REVERSED_COST = 4;
const SAME_WINDING = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
];
const ORDERS = [...SAME_WINDING, ...SAME_WINDING.map((order) => order.toReversed())];

export function matchTriangles(
  level: readonly Surface[],
  proxy: readonly Surface[],
  uvSet?: number,
): Matching {
  const largest = level.reduce(
    (most, { positions }) => positions.reduce((a, b) => Math.max(a, Math.abs(b)), most),
    1e-3,
  );
  const grid = new TriangleGrid(largest * TOLERANCE);
  for (const surface of proxy) for (const triangle of trianglesOf(surface, uvSet)) grid.add(triangle);

  const matching: Matching = { charts: new Map(), unmatched: new Map() };
  for (const surface of level) {
    const uvs = new Float32Array(surface.corners.length * 2);
    const pages = new Set<number>();
    const missing: number[] = [];
    for (let triangle = 0; triangle * 3 < surface.corners.length; triangle++) {
      const { points, slots } = triangleOf(surface, triangle);
      const found = grid.take(points);
      if (found) slots.forEach((slot, corner) => uvs.set(found.triangle.uvs[found.order[corner]], slot * 2));
      // A modelling tool drops triangles that have no area, and they need no light.
      if (grid.isSliver(points)) continue;
      if (found) pages.add(found.triangle.page);
      else missing.push(triangle);
    }
    if (pages.size > 1)
      throw new Error(`"${surface.node.getName()}" lies on several pages of the proxy, and must lie on one.`);
    if (missing.length > 0) matching.unmatched.set(surface, missing);
    matching.charts.set(surface, { page: [...pages][0] ?? 0, uvs });
  }
  return matching;
}

function trianglesOf(surface: Surface, uvSet = uvSetCountOf(surface.primitive) - 1): ProxyTriangle[] {
  const { primitive, corners, node } = surface;
  const accessor = primitive.getAttribute(uvName(uvSet));
  if (!accessor)
    throw new Error(`"${node.getName()}" in the proxy has no UV set${uvSet < 0 ? "" : ` ${uvSet}`}.`);
  const material = primitive.getMaterial();
  // A modelling tool may not export extras, so the material's name also holds the page.
  const page = Number(
    material?.getExtras()[PROPERTIES.node.lightmapPage.key] ??
      / page (\d+)(\.\d+)?$/.exec(material?.getName() ?? "")?.[1] ??
      0,
  );
  return Array.from({ length: corners.length / 3 }, (_, triangle) => {
    const { points, slots } = triangleOf(surface, triangle);
    return {
      points,
      uvs: slots.map((slot) => accessor.getElement(corners[slot], [0, 0])),
      page,
      isTaken: false,
    };
  });
}

/** A spatial hash of triangles, by centroid. */
class TriangleGrid {
  private readonly cells = new Map<string, ProxyTriangle[]>();

  constructor(private readonly tolerance: number) {}

  add(triangle: ProxyTriangle): void {
    const [key] = this.cellsNear(triangle.points, 0);
    if (!this.cells.has(key)) this.cells.set(key, []);
    this.cells.get(key)!.push(triangle);
  }

  /** Walls may stand back to back, or twice in one place, so one that faces the same way and is still free is best. */
  take(points: number[][]): { triangle: ProxyTriangle; order: number[] } | null {
    let best = null as { triangle: ProxyTriangle; order: number[]; cost: number } | null;
    for (const triangle of this.cellsNear(points, this.tolerance).flatMap(
      (key) => this.cells.get(key) ?? [],
    )) {
      for (const order of ORDERS) {
        const error = Math.max(
          ...points.flatMap((point, corner) =>
            point.map((value, k) => Math.abs(value - triangle.points[order[corner]][k])),
          ),
        );
        const cost =
          error / this.tolerance +
          (triangle.isTaken ? TAKEN_COST : 0) +
          (SAME_WINDING.includes(order) ? 0 : REVERSED_COST);
        if (error <= this.tolerance && cost < (best?.cost ?? Infinity)) best = { triangle, order, cost };
      }
    }
    if (best) best.triangle.isTaken = true;
    return best;
  }

  isSliver(points: number[][]): boolean {
    const longest = Math.max(
      ...points.map((point, i) => Math.hypot(...point.map((value, k) => value - points.at(i - 1)![k]))),
    );
    return areaOf(points) <= longest * this.tolerance;
  }

  private cellsNear(points: number[][], reach: number): string[] {
    return [0, 1, 2].reduce(
      (keys, k) => {
        const middle = (points[0][k] + points[1][k] + points[2][k]) / 3;
        const cells = new Set(
          [middle - reach, middle + reach].map((value) =>
            Math.floor(value / this.tolerance / CELL_IN_TOLERANCES),
          ),
        );
        return keys.flatMap((key) => [...cells].map((cell) => `${key} ${cell}`));
      },
      [""],
    );
  }
}
