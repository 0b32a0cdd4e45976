// Globals are slow to reach inside jest's sandbox, and these are used per triangle.
const { ceil, floor, max, min } = Math;

/** Clip-space x, y, z and w, then the distance ahead of the camera in world units. */
export type ClipVertex = [x: number, y: number, z: number, w: number, depth: number];

/** Which windings, as seen on the screen, are drawn. */
export type Winding = "clockwise" | "counterclockwise" | "both";

/** Surfaces closer together than this z-fight on a GPU, so neither has a claim on the pixel. */
const TIE_DISTANCE = 1e-4;

/** In pixels. Rounding must not open a crack between triangles that share an edge. */
const EDGE_OVERLAP = 1e-6;

/** A plain software rasteriser that records the owner of each pixel. Ties go to whoever drew first. */
export class ZBuffer<Owner> {
  private readonly depths: Float64Array;
  /** For each pixel, an index into `drawn`, or -1. */
  private readonly owners: Int32Array;
  private readonly drawn: Owner[] = [];
  private readonly clipPlanes: ((vertex: ClipVertex) => number)[];

  constructor(
    private readonly width: number,
    private readonly height: number,
    halfDepthRange = false,
  ) {
    this.depths = new Float64Array(width * height).fill(Infinity);
    this.owners = new Int32Array(width * height).fill(-1);
    this.clipPlanes = [
      (v) => v[3] + v[0],
      (v) => v[3] - v[0],
      (v) => v[3] + v[1],
      (v) => v[3] - v[1],
      (v) => (halfDepthRange ? v[2] : v[3] + v[2]),
      (v) => v[3] - v[2],
    ];
  }

  draw(owner: Owner, vertices: ClipVertex[], indices: ArrayLike<number>, winding: Winding): void {
    const index = this.drawn.push(owner) - 1;
    const outcodes = vertices.map((vertex) => this.outcode(vertex));
    for (let i = 0; i + 2 < indices.length; i += 3) {
      const a = indices[i];
      const b = indices[i + 1];
      const c = indices[i + 2];
      if (outcodes[a] & outcodes[b] & outcodes[c]) continue;
      let polygon = [vertices[a], vertices[b], vertices[c]];
      if (outcodes[a] | outcodes[b] | outcodes[c]) polygon = this.clipPlanes.reduce(clip, polygon);
      for (let corner = 2; corner < polygon.length; corner++) {
        this.fill(index, polygon[0], polygon[corner - 1], polygon[corner], winding);
      }
    }
  }

  pixelCounts(): Map<Owner, number> {
    const { owners, drawn } = this;
    const pixels = drawn.map(() => 0);
    for (let pixel = 0; pixel < owners.length; pixel++) if (owners[pixel] >= 0) pixels[owners[pixel]]++;
    const counts = new Map<Owner, number>();
    drawn.forEach((owner, index) => {
      if (pixels[index] > 0) counts.set(owner, (counts.get(owner) ?? 0) + pixels[index]);
    });
    return counts;
  }

  private outcode(vertex: ClipVertex): number {
    let code = 0;
    for (let plane = 0; plane < this.clipPlanes.length; plane++) {
      if (this.clipPlanes[plane](vertex) < 0) code |= 1 << plane;
    }
    return code;
  }

  private fill(owner: number, a: ClipVertex, b: ClipVertex, c: ClipVertex, winding: Winding): void {
    const { width, height, depths, owners } = this;
    // Pixel centres lie on whole numbers.
    const ax = ((a[0] / a[3] + 1) * width - 1) / 2;
    const ay = ((a[1] / a[3] + 1) * height - 1) / 2;
    const bx = ((b[0] / b[3] + 1) * width - 1) / 2;
    const by = ((b[1] / b[3] + 1) * height - 1) / 2;
    const cx = ((c[0] / c[3] + 1) * width - 1) / 2;
    const cy = ((c[1] / c[3] + 1) * height - 1) / 2;
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (!(area * area > EDGE_OVERLAP)) return;
    if (winding === (area > 0 ? "clockwise" : "counterclockwise")) return;

    const slack = -EDGE_OVERLAP / max(area, -area);
    const left = max(0, ceil(min(ax, bx, cx) - EDGE_OVERLAP));
    const right = min(width - 1, floor(max(ax, bx, cx) + EDGE_OVERLAP));
    const bottom = max(0, ceil(min(ay, by, cy) - EDGE_OVERLAP));
    const top = min(height - 1, floor(max(ay, by, cy) + EDGE_OVERLAP));
    for (let y = bottom; y <= top; y++) {
      for (let x = left; x <= right; x++) {
        const shareA = ((bx - x) * (cy - y) - (by - y) * (cx - x)) / area;
        const shareB = ((cx - x) * (ay - y) - (cy - y) * (ax - x)) / area;
        const shareC = 1 - shareA - shareB;
        if (shareA < slack || shareB < slack || shareC < slack) continue;
        const weightA = shareA / a[3];
        const weightB = shareB / b[3];
        const weightC = shareC / c[3];
        const depth = (weightA * a[4] + weightB * b[4] + weightC * c[4]) / (weightA + weightB + weightC);
        const pixel = y * width + x;
        if (depth < depths[pixel] - TIE_DISTANCE) {
          depths[pixel] = depth;
          owners[pixel] = owner;
        }
      }
    }
  }
}

function clip(polygon: ClipVertex[], distanceTo: (vertex: ClipVertex) => number): ClipVertex[] {
  const kept: ClipVertex[] = [];
  for (let i = 0; i < polygon.length; i++) {
    const from = polygon[i];
    const to = polygon[(i + 1) % polygon.length];
    const fromDistance = distanceTo(from);
    const toDistance = distanceTo(to);
    if (fromDistance >= 0) kept.push(from);
    if (fromDistance >= 0 !== toDistance >= 0) {
      const t = fromDistance / (fromDistance - toDistance);
      kept.push(from.map((value, k) => value + t * (to[k] - value)) as ClipVertex);
    }
  }
  return kept;
}
