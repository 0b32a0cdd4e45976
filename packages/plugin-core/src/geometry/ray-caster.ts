import { clearBox, enclosePoint, transformBox } from "./box.js";
import { identity, invertAffine } from "./matrix.js";
import { RayBvh, T_MAX, type Ray, type RayTargets } from "./ray-bvh.js";
import { TriangleData, type Surface } from "./triangle-mesh.js";
import { allUsable, cross, dot, normalize, subtract, vectorAt, type Vec3 } from "./vector.js";

/** One geometry, which all its copies share. */
class Shape implements RayTargets {
  readonly tree: RayBvh;
  /** 1 to hit only triangles whose right-hand normal faces the ray, -1 only the others, 0 both. */
  side = 0;
  triangle = -1;
  hitRightHandSide = false;

  constructor(private readonly data: TriangleData) {
    const bounds = new Float64Array(data.count * 6);
    for (let triangle = 0; triangle < data.count; triangle++) {
      clearBox(bounds, triangle * 6);
      for (let corner = 0; corner < 3; corner++)
        enclosePoint(bounds, triangle * 6, data.positions, this.cornerAt(triangle, corner));
    }
    this.tree = new RayBvh(bounds);
  }

  /** Möller and Trumbore's test, with a little slack so that no ray slips between two triangles. */
  castAt(triangle: number, ray: Ray): void {
    const p = this.data.positions;
    const a = this.cornerAt(triangle, 0);
    const b = this.cornerAt(triangle, 1);
    const c = this.cornerAt(triangle, 2);
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const hx = ray[4] * vz - ray[5] * vy;
    const hy = ray[5] * vx - ray[3] * vz;
    const hz = ray[3] * vy - ray[4] * vx;
    const facing = ux * hx + uy * hy + uz * hz;
    if (facing === 0 || facing * this.side < 0) return;
    const sx = ray[0] - p[a];
    const sy = ray[1] - p[a + 1];
    const sz = ray[2] - p[a + 2];
    const u = (sx * hx + sy * hy + sz * hz) / facing;
    if (!(u >= -1e-9 && u <= 1 + 1e-9)) return;
    const qx = sy * uz - sz * uy;
    const qy = sz * ux - sx * uz;
    const qz = sx * uy - sy * ux;
    const v = (ray[3] * qx + ray[4] * qy + ray[5] * qz) / facing;
    const reach = (vx * qx + vy * qy + vz * qz) / facing;
    if (!(v >= -1e-9 && u + v <= 1 + 1e-9 && reach > 0 && reach < ray[T_MAX])) return;
    ray[T_MAX] = reach;
    this.triangle = triangle;
    this.hitRightHandSide = facing > 0;
  }

  normalOf(triangle: number): Vec3 {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      vectorAt(this.data.positions, this.cornerAt(triangle, corner)),
    );
    return cross(subtract(b, a), subtract(c, a));
  }

  private cornerAt(triangle: number, corner: number): number {
    const { indices } = this.data;
    return (indices ? indices[triangle * 3 + corner] : triangle * 3 + corner) * 3;
  }
}

/** A surface, and what it belongs to. */
export interface RayTarget<Owner> {
  readonly owner: Owner;
  readonly twoSided: boolean;
  readonly reversed: boolean;
  readonly shape: Shape;
  readonly toShape: Float64Array;
}

/** Finds the first surface along a ray. It knows nothing of rooms. Add every surface before the first cast. */
export class RayCaster<Owner> implements RayTargets {
  /** What the last ray hit, at what distance, and whether on a back face. */
  target: RayTarget<Owner> | null = null;
  distance = Infinity;
  metBack = false;

  private readonly targets: RayTarget<Owner>[] = [];
  private readonly boxes: number[] = [];
  private readonly shapes = new Map<unknown, Shape>();
  private builtTree: RayBvh | null = null;
  private readonly ray = new Float64Array(7);
  private readonly localRay = new Float64Array(7);
  private hitsBackFaces = false;
  private triangle = -1;

  get bounds(): Float64Array {
    return this.tree.bounds;
  }

  private get tree(): RayBvh {
    return (this.builtTree ??= new RayBvh(Float64Array.from(this.boxes)));
  }

  /** Surfaces with the same `geometry` are copies. One whose numbers are not usable is passed over. */
  add(owner: Owner, geometry: unknown, surface: Surface): void {
    const { transform = identity(), twoSided = false, reversed = false } = surface;
    if (!this.shapes.has(geometry)) this.shapes.set(geometry, new Shape(new TriangleData(surface)));
    const shape = this.shapes.get(geometry)!;
    const toShape = invertAffine(transform);
    const box = new Float64Array(6);
    transformBox(shape.tree.bounds, 0, Float64Array.from(transform), box);
    if (!allUsable(toShape) || !allUsable(box)) return;
    this.targets.push({ owner, twoSided, reversed, shape, toShape });
    this.boxes.push(...box);
  }

  /** `direction` is a unit vector. A ray passes through culled back faces, unless `hitsBackFaces` is set. */
  cast(origin: Vec3, direction: Vec3, reach = Infinity, hitsBackFaces = false): Owner | null {
    const { ray } = this;
    for (let k = 0; k < 3; k++) {
      ray[k] = origin[k];
      ray[k + 3] = direction[k];
    }
    ray[T_MAX] = reach;
    this.hitsBackFaces = hitsBackFaces;
    this.target = null as RayTarget<Owner> | null;
    this.tree.cast(ray, this);
    this.distance = ray[T_MAX];
    return this.target?.owner ?? null;
  }

  /** The world-space normal of the triangle last hit. It may point to either side. */
  get normal(): Vec3 {
    const { shape, toShape } = this.target!;
    const local = shape.normalOf(this.triangle);
    const [x, y, z] = [0, 4, 8].map((row) => dot(local, vectorAt(toShape, row)));
    return normalize([x, y, z]);
  }

  castAt(item: number, ray: Ray): void {
    const target = this.targets[item];
    const { shape, toShape: m } = target;
    const local = this.localRay;
    for (let k = 0; k < 3; k++) {
      local[k] = ray[0] * m[k] + ray[1] * m[4 + k] + ray[2] * m[8 + k] + m[12 + k];
      local[k + 3] = ray[3] * m[k] + ray[4] * m[4 + k] + ray[5] * m[8 + k];
    }
    local[T_MAX] = ray[T_MAX];
    shape.side = this.hitsBackFaces || target.twoSided ? 0 : target.reversed ? -1 : 1;
    shape.tree.cast(local, shape);
    if (local[T_MAX] === ray[T_MAX]) return;
    ray[T_MAX] = local[T_MAX];
    this.target = target;
    this.triangle = shape.triangle;
    this.metBack = shape.hitRightHandSide === target.reversed;
  }
}
