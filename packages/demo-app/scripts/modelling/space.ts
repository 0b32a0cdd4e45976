export type Vec3 = readonly [x: number, y: number, z: number];

/** A position and a turn about the vertical. At a yaw of 0 a thing faces +z. */
export interface Pose {
  readonly position: Vec3;
  readonly yaw: number;
}

export interface Box {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const QUARTER_TURN = Math.PI / 2;
export const HALF_TURN = Math.PI;

export function at(x: number, y: number, z: number, yaw = 0): Pose {
  return { position: [x, y, z], yaw };
}

export function toWorld({ position, yaw }: Pose, [x, y, z]: Vec3): Vec3 {
  const [sin, cos] = [Math.sin(yaw), Math.cos(yaw)];
  return [position[0] + x * cos + z * sin, position[1] + y, position[2] + z * cos - x * sin];
}

export function toLocal({ position, yaw }: Pose, point: Vec3): Vec3 {
  return toWorld(at(0, 0, 0, -yaw), subtract(point, position));
}

export function compose(outer: Pose, inner: Pose): Pose {
  return { position: toWorld(outer, inner.position), yaw: outer.yaw + inner.yaw };
}

export function perAxis(component: (axis: number) => number): Vec3 {
  return [component(0), component(1), component(2)];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return perAxis((axis) => a[axis] - b[axis]);
}

export function normalise(vector: Vec3): Vec3 {
  const length = Math.hypot(...vector);
  return perAxis((axis) => vector[axis] / length);
}

export function boxAround(points: readonly Vec3[]): Box {
  return {
    min: perAxis((axis) => Math.min(...points.map((point) => point[axis]))),
    max: perAxis((axis) => Math.max(...points.map((point) => point[axis]))),
  };
}

export function boxToWorld(pose: Pose, { min, max }: Box): Box {
  const corners: Vec3[] = [min, max, [min[0], min[1], max[2]], [max[0], max[1], min[2]]];
  return boxAround(corners.map((corner) => toWorld(pose, corner)));
}

export function boxesOverlap(a: Box, b: Box): boolean {
  return [0, 1, 2].every((axis) => a.min[axis] < b.max[axis] && b.min[axis] < a.max[axis]);
}

export function distanceToBox(point: Vec3, { min, max }: Box): number {
  return Math.hypot(...perAxis((axis) => Math.max(min[axis] - point[axis], 0, point[axis] - max[axis])));
}

/** `count` evenly spaced values, centred on 0. */
export function spread(count: number, spacing: number): number[] {
  return Array.from({ length: count }, (_, index) => (index - (count - 1) / 2) * spacing);
}
