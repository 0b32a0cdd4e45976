// Where in the building a change is made, and where it is looked at from.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { AXES, centreOf, type Sign } from "../../support/levels/boxes.js";
import type { Random } from "../../support/random.js";
import {
  airOf,
  type LevelName,
  type Partition,
  propName,
  PROPS_PER_ROOM,
  ROOM_COUNT,
  wallName,
} from "./building.js";
import type { Target } from "./changes/change.js";
import type { PaintedScene } from "./painted-scene.js";

export interface Pose {
  readonly eye: Vector3;
  readonly target: Vector3;
}

/** A {@link Target} by names, so that it can be found in both scenes. */
export interface Site {
  readonly partition: Partition;
  readonly walls: readonly string[];
  readonly prop: string;
  readonly inView: Vector3;
  readonly forward: Vector3;
  /** It has the wall, the prop behind it and `inView` in the frustum. */
  readonly pose: Pose;
}

function jitter(random: Random, reach: number): Vector3 {
  return Vector3.FromArray(AXES.map(() => random.between(-reach, reach)));
}

export function randomSite(level: LevelName, partition: Partition, random: Random): Site {
  const { from, to, axis } = partition;
  const [near, far, sign]: [number, number, Sign] = random.chance(0.5) ? [from, to, 1] : [to, from, -1];
  const air = airOf(level, near);
  const centre = Vector3.FromArray(centreOf(air));
  const forward = Vector3.FromArray(AXES.map((each) => (each === axis ? sign : 0)));
  const toWall = forward.scale((air.max[axis] - air.min[axis]) / 2);
  return {
    partition,
    walls: [wallName(near, axis, sign), wallName(far, axis, -sign as Sign)],
    prop: propName(far, random.below(PROPS_PER_ROOM)),
    inView: centre.add(toWall.scale(0.6)).add(jitter(random, 0.2)),
    forward,
    pose: {
      eye: centre.subtract(toWall.scale(0.4)).add(jitter(random, 0.3)),
      target: centre.add(toWall).add(jitter(random, 0.4)),
    },
  };
}

/** From anywhere in any room. It looks at `target`, or else in any direction. */
export function randomPose(level: LevelName, random: Random, target?: Vector3): Pose {
  const { min, max } = airOf(level, random.below(ROOM_COUNT));
  const eye = Vector3.FromArray(AXES.map((axis) => random.between(min[axis] + 0.2, max[axis] - 0.2)));
  return { eye, target: target ?? eye.add(jitter(random, 1)) };
}

export function targetAt(site: Site, { scene, camera }: PaintedScene): Target {
  const named = (name: string) => scene.getMeshByName(name) as Mesh;
  const prop = named(site.prop);
  const [inView, forward] = [site.inView.clone(), site.forward.clone()];
  return {
    scene,
    camera,
    walls: site.walls.map(named),
    prop,
    inView,
    offset: inView.subtract(prop.position),
    forward,
  };
}
