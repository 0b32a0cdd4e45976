import { Shape } from "./shape.js";
import type { Vec3 } from "./space.js";

export interface Rectangle {
  readonly u0: number;
  readonly u1: number;
  readonly v0: number;
  readonly v1: number;
}

export interface SheetOptions {
  readonly facing: "front" | "up" | "down";
  /** The distance between vertices, which is the resolution of the baked light. */
  readonly step: number;
  /** The size of one repeat of the texture. */
  readonly repeat: readonly [u: number, v: number];
  readonly holes?: readonly Rectangle[];
}

const FACINGS: Record<SheetOptions["facing"], { normal: Vec3; place: (u: number, v: number) => Vec3 }> = {
  front: { normal: [0, 0, 1], place: (u, v) => [u, v, 0] },
  up: { normal: [0, 1, 0], place: (u, v) => [u, 0, -v] },
  down: { normal: [0, -1, 0], place: (u, v) => [u, 0, v] },
};

export function centred(width: number, depth: number): Rectangle {
  return { u0: -width / 2, u1: width / 2, v0: -depth / 2, v1: depth / 2 };
}

/** A flat grid. Its lines run from edge to edge, past the holes too, since a T-junction can leak pixels. */
export function sheet(area: Rectangle, { facing, step, repeat, holes = [] }: SheetOptions): Shape {
  const us = gridLines(
    area.u0,
    area.u1,
    step,
    holes.flatMap((hole) => [hole.u0, hole.u1]),
  );
  const vs = gridLines(
    area.v0,
    area.v1,
    step,
    holes.flatMap((hole) => [hole.v0, hole.v1]),
  );
  const { normal, place } = FACINGS[facing];
  const shape = new Shape();
  vs.forEach((v, row) => {
    us.forEach((u, column) => {
      const index = shape.vertex(place(u, v), normal, 0xffffff);
      shape.uvs.push([(u - area.u0) / repeat[0], (area.v1 - v) / repeat[1]]);
      if (row === 0 || column === 0) return;
      const [midU, midV] = [(u + us[column - 1]) / 2, (v + vs[row - 1]) / 2];
      if (holes.some((hole) => midU > hole.u0 && midU < hole.u1 && midV > hole.v0 && midV < hole.v1)) return;
      const below = index - us.length;
      shape.indices.push(below - 1, below, index, below - 1, index, index - 1);
    });
  });
  return shape;
}

function gridLines(from: number, to: number, step: number, required: readonly number[]): number[] {
  const inner = required.filter((line) => line > from && line < to);
  const stops = [...new Set([...inner, to])].sort((a, b) => a - b);
  const lines = [from];
  for (const stop of stops) {
    const start = lines[lines.length - 1];
    const count = Math.max(1, Math.round((stop - start) / step));
    for (let i = 1; i <= count; i++) lines.push(start + ((stop - start) * i) / count);
  }
  return lines;
}
