import { boxDiagonal } from "./box.js";
import { grown } from "../util/int-list.js";
import { ClipPolygon } from "./planes.js";
import { toVectors, type Vec3 } from "./vector.js";

const polygon = new ClipPolygon();
const square = new Float64Array(12);

/** The convex solid inside some planes with unit normals. It is refilled in place, as a level needs thousands. */
export class Polyhedron {
  planes = new Float64Array(64);
  planeCount = 0;
  /** Per plane, the area of its face: 0 for a plane that cuts nothing. */
  readonly areas: number[] = [];
  volume = 0;
  private corners = new Float64Array(256);
  /** Per plane, where its face's corners end. */
  private readonly ends: number[] = [];
  private readonly box = new Float64Array(6);

  /** Starts again with no planes. The solid must come to lie within this box. */
  reset(box: Float64Array): this {
    for (let k = 0; k < 6; k++) this.box[k] = box[k];
    this.planeCount = 0;
    return this;
  }

  addPlanes(planes: ArrayLike<number>): this {
    this.planes = grown(this.planes, this.planeCount * 4 + planes.length);
    this.planes.set(planes, this.planeCount * 4);
    this.planeCount += planes.length / 4;
    return this;
  }

  /** Works out the faces: each is a large square in its plane, cut down by all the other planes. */
  build(): this {
    const { planes, planeCount, areas, ends, box } = this;
    const size = boxDiagonal(box, 0);
    areas.length = ends.length = this.volume = 0;
    let end = 0;
    for (let p = 0; p < planeCount * 4; p += 4) {
      let height = planes[p + 3];
      for (let k = 0; k < 3; k++) height += (planes[p + k] * (box[k] + box[k + 3])) / 2;
      this.setSquareInPlane(p, height, size);
      for (let q = 0; q < planeCount * 4 && polygon.length > 0; q += 4) {
        const cosine = planes[p] * planes[q] + planes[p + 1] * planes[q + 1] + planes[p + 2] * planes[q + 2];
        const isSame = cosine > 1 - 1e-12 && Math.abs(planes[p + 3] - planes[q + 3]) <= size * 1e-9;
        if (!isSame) polygon.clip(planes, q);
        else if (q < p) polygon.length = 0;
      }
      this.corners = grown(this.corners, end + polygon.length);
      for (let i = 0; i < polygon.length; i++) this.corners[end++] = polygon.points[i];
      ends.push(end);
      areas.push(polygon.area());
      this.volume += (areas[p / 4] * height) / 3;
    }
    return this;
  }

  /** How far the solid reaches outside a plane. */
  overhang(plane: ArrayLike<number>): number {
    const { corners } = this;
    const end = this.ends[this.planeCount - 1];
    let least = Infinity;
    for (let at = 0; at < end; at += 3) {
      least = Math.min(
        least,
        plane[0] * corners[at] + plane[1] * corners[at + 1] + plane[2] * corners[at + 2],
      );
    }
    return -least - plane[3];
  }

  /** The corners of each face, in order around it. */
  faces(): Vec3[][] {
    const { ends, corners, areas } = this;
    return ends
      .map((end, i) => toVectors(corners.subarray(ends[i - 1] ?? 0, end)))
      .filter((_, i) => areas[i] > 0);
  }

  private setSquareInPlane(p: number, height: number, size: number): void {
    const { planes, box } = this;
    const x = planes[p];
    const y = planes[p + 1];
    const z = planes[p + 2];
    const isHorizontal = Math.abs(y) > 0.9;
    const scale = size / Math.sqrt(isHorizontal ? y * y + z * z : x * x + z * z);
    const u = isHorizontal ? [0, -z * scale, y * scale] : [z * scale, 0, -x * scale];
    const v = [y * u[2] - z * u[1], z * u[0] - x * u[2], x * u[1] - y * u[0]];
    for (let k = 0; k < 3; k++) {
      const centre = (box[k] + box[k + 3]) / 2 - planes[p + k] * height;
      square[k] = centre - u[k] - v[k];
      square[3 + k] = centre - u[k] + v[k];
      square[6 + k] = centre + u[k] + v[k];
      square[9 + k] = centre + u[k] - v[k];
    }
    polygon.set(square);
  }
}
