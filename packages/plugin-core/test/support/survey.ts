import type { Point } from "./levels/boxes.js";
import { meshesInFrustum } from "./oracle/frame-check.js";
import type { Pose } from "./poses.js";
import type { Stage } from "./stage.js";

export interface Survey {
  /** The first few frames that lost a mesh, each with its pose. */
  losses: string[];
  /** Meshes drawn, over those that the frustum alone would have drawn. */
  drawnShare: number;
}

const LOSSES_SHOWN = 3;

/** Jumps to each pose in turn and checks the very first frame there against the oracle. */
export function survey(stage: Stage, poses: Pose[]): Survey {
  const losses: string[] = [];
  let drawn = 0;
  let inFrustum = 0;
  for (const { eye, target } of poses) {
    const lost = stage.look(eye, target).lost();
    if (lost.length > 0) losses.push(`${format(eye)} towards ${format(target)} lost ${lost.join(", ")}`);
    drawn += stage.scene.getActiveMeshes().length;
    inFrustum += meshesInFrustum(stage.scene).length;
  }
  return { losses: losses.slice(0, LOSSES_SHOWN), drawnShare: drawn / inFrustum };
}

/** A pose every centimetre from one point to another, for each direction of view. */
export function walk(from: Point, to: Point, directions: Point[]): Pose[] {
  const steps = Math.round(100 * Math.hypot(...from.map((value, axis) => to[axis] - value)));
  return directions.flatMap((direction) =>
    Array.from({ length: steps + 1 }, (_, step) => {
      const eye = from.map((value, axis) => value + ((to[axis] - value) * step) / steps) as Point;
      return { eye, target: eye.map((value, axis) => value + 5 * direction[axis]) as Point };
    }),
  );
}

function format(point: Point): string {
  return `[${point.map((value) => value.toFixed(4)).join(", ")}]`;
}
