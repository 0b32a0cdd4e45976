import type { Placement } from "../modelling/model.js";
import {
  at,
  boxToWorld,
  distanceToBox,
  perAxis,
  subtract,
  toWorld,
  type Box,
  type Vec3,
} from "../modelling/space.js";
import { HALF_WALL, type Plot } from "./floor-plan.js";

const LAMPLIGHT: Vec3 = [1, 0.84, 0.6];
const INDOOR_AMBIENT: Vec3 = [0.55, 0.53, 0.52];
const DAYLIGHT: Vec3 = [1, 1, 1];

/**
 * Paints pools of lamplight, dark corners and the shade under furniture into the vertex colours of a room's
 * surfaces. The level then looks lit under two plain lights, at no cost per frame.
 */
export function bakeLight(plot: Plot, surfaces: readonly Placement[], contents: readonly Placement[]): void {
  const outdoors = plot.use === "yard";
  const ambient = outdoors ? DAYLIGHT : INDOOR_AMBIENT;
  const placed = contents.map(({ model, pose }) => ({
    light: model.light,
    box: boxToWorld(pose, model.bounds),
  }));
  const lamps = placed.flatMap(({ light, box }) =>
    light ? [{ light, centre: perAxis((axis) => (box.min[axis] + box.max[axis]) / 2) }] : [],
  );
  const blockers = placed.filter(({ light, box }) => !light && isBulky(box)).map(({ box }) => box);
  const air: Box = {
    min: [plot.x0 + HALF_WALL, plot.floor, plot.z0 + HALF_WALL],
    max: [plot.x1 - HALF_WALL, plot.floor + plot.height, plot.z1 - HALF_WALL],
  };

  // Only sheets have texture coordinates, and only they are fine enough to hold light and never shared.
  for (const { model, pose } of surfaces.filter((surface) => surface.model.shape.uvs.length > 0)) {
    model.shape.positions.forEach((position, index) => {
      const point = toWorld(pose, position);
      const normal = toWorld(at(0, 0, 0, pose.yaw), model.shape.normals[index]);
      const glow = lamps.reduce(
        (sum, { light, centre }) => sum + light * pool(subtract(centre, point), normal),
        0,
      );
      const shade =
        cornerShade(point, normal, air, outdoors ? 1.2 : 0.45) * furnitureShade(point, normal, blockers);
      model.shape.colours[index] = perAxis(
        (channel) => shade * Math.min(1, ambient[channel] + LAMPLIGHT[channel] * 0.8 * (1 - Math.exp(-glow))),
      );
    });
  }
}

function isBulky({ min, max }: Box): boolean {
  return subtract(max, min).every((extent) => extent > 0.3);
}

function pool(toLamp: Vec3, normal: Vec3): number {
  const distance = Math.hypot(...toLamp);
  const facing = (toLamp[0] * normal[0] + toLamp[1] * normal[1] + toLamp[2] * normal[2]) / distance;
  return Math.max(0, 0.35 + 0.65 * facing) / (0.6 + distance * distance);
}

function cornerShade(point: Vec3, normal: Vec3, air: Box, reach: number): number {
  let shade = 1;
  for (const axis of [0, 1, 2]) {
    if (Math.abs(normal[axis]) > 0.5) continue;
    const distance = Math.max(0, Math.min(point[axis] - air.min[axis], air.max[axis] - point[axis]));
    shade *= 1 - 0.4 * Math.exp(-distance / reach);
  }
  return shade;
}

function furnitureShade(point: Vec3, normal: Vec3, blockers: readonly Box[]): number {
  if (normal[1] < -0.5) return 1;
  const shade = blockers.reduce(
    (total, box) => total * (1 - 0.5 * Math.exp(-distanceToBox(point, box) / 0.22)),
    1,
  );
  return Math.max(0.36, shade);
}
