import {
  boxAroundVectors,
  BoxVolume,
  FLOAT32_ERROR,
  padBox,
  type Boxes,
  type Volume,
} from "../../geometry/box.js";
import { Bvh } from "../../geometry/bvh.js";
import { planesTouchBox } from "../../geometry/planes.js";
import { Polyhedron } from "../../geometry/polyhedron.js";
import { AXIS_DIRECTIONS, flatten, type Vec3 } from "../../geometry/vector.js";
import { IntList } from "../../util/int-list.js";

/** In metres: a face this close to a room's boundary lies on it, and a gap this thin is closed. */
const TOLERANCE = 2e-4;

const solid = new Polyhedron();

/** Convex cells in the world, each given by its inward planes with unit normals. */
export class CellSet implements Volume {
  readonly bounds: Float64Array;
  /** Of all the cells. */
  readonly corners: Float64Array;
  readonly tolerance: number;
  private readonly tree = new Bvh(this);
  private readonly query = new BoxVolume();
  private readonly found = new IntList();
  /** It closes a cell whose planes do not. */
  private readonly limit: number;

  constructor(
    readonly cells: readonly Float64Array[],
    readonly metre: number,
  ) {
    this.bounds = new Float64Array(cells.length * 6);
    this.limit =
      64 * cells.reduce((most, planes) => planes.reduce((a, b) => Math.max(a, Math.abs(b)), most), metre);
    const corners = cells.map((_, cell) => this.facesOf(cell).flat());
    // The far corners of an outdoor room say nothing of how well its walls are placed.
    const magnitude = corners
      .flat()
      .reduce((least, corner) => Math.min(least, Math.hypot(...corner)), this.limit);
    this.tolerance = TOLERANCE * metre + 2 * FLOAT32_ERROR * magnitude;
    corners.forEach((points, cell) => {
      padBox(boxAroundVectors(points, this.bounds.subarray(cell * 6, cell * 6 + 6)), this.tolerance);
      if (points.length > 0) this.tree.add(cell);
    });
    this.tree.optimize();
    this.corners = flatten(corners.flat());
  }

  /** Each is anticlockwise about the way out of the cell. */
  facesOf(cell: number): Vec3[][] {
    const { limit } = this;
    solid.reset(padBox(new Float64Array(6), limit)).addPlanes(this.cells[cell]);
    return solid
      .addPlanes(AXIS_DIRECTIONS.flatMap((normal) => [...normal, limit]))
      .build()
      .faces();
  }

  /** The cells that a box may touch. The list is reused. */
  near(boxes: Boxes, at: number): IntList {
    const { found, query, cells } = this;
    const { box } = query.set(boxes, at);
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -this.tolerance : this.tolerance;
    found.length = 0;
    this.tree.collect(query, found);
    let count = 0;
    for (let i = 0; i < found.length; i++) {
      const planes = cells[found.data[i]];
      if (planesTouchBox(planes, planes.length / 4, box, 0)) found.data[count++] = found.data[i];
    }
    found.length = count;
    return found;
  }

  touches(boxes: Boxes, at: number): boolean {
    return this.near(boxes, at).length > 0;
  }

  holds(points: Float64Array, at: number): boolean {
    const { box } = this.query;
    for (let k = 0; k < 6; k++) box[k] = points[at + (k % 3)];
    return this.touches(box, 0);
  }
}
