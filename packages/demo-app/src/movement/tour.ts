import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { extraOf } from "../stage/extras.js";
import { EYE_HEIGHT } from "./walker.js";

const SMOOTHING_SAMPLES = 16;
/** The eye is the mean of this many metres of the route, which rounds its corners. */
const EYE_SPAN = 1.4;
/** The gaze rests on the mean of this many metres ahead, so that it turns before the path does. */
const GAZE_SPAN = 4.5;

/** A closed route through a level. */
export class Tour {
  /** In metres. */
  readonly length: number;
  private readonly legLengths: number[];

  /** Reads the `tour_route` extra of the first node that has a usable one. */
  static find(nodes: readonly TransformNode[]): Tour | null {
    for (const node of nodes) {
      const route = extraOf(node, "tour_route");
      if (!Array.isArray(route) || !route.every(isPoint)) continue;
      const world = node.computeWorldMatrix(true);
      const tour = new Tour(
        route.map((point) => Vector3.TransformCoordinates(Vector3.FromArray(point), world)),
      );
      if (tour.length > GAZE_SPAN && Number.isFinite(tour.length)) return tour;
    }
    return null;
  }

  constructor(private readonly corners: readonly Vector3[]) {
    this.legLengths = corners.map((corner, i) => Vector3.Distance(corner, corners[(i + 1) % corners.length]));
    this.length = this.legLengths.reduce((sum, leg) => sum + leg, 0);
  }

  /** Puts a camera where the tour is after `distance` metres. */
  pose(camera: TargetCamera, distance: number): void {
    const feet = this.meanOf(distance - EYE_SPAN / 2, EYE_SPAN);
    const gaze = this.meanOf(distance, GAZE_SPAN).subtractInPlace(feet);
    camera.position.copyFrom(feet).y += EYE_HEIGHT;
    camera.rotation.set(0.04 - Math.atan2(gaze.y, GAZE_SPAN), Math.atan2(gaze.x, gaze.z), 0);
  }

  private meanOf(from: number, span: number): Vector3 {
    const sum = Vector3.Zero();
    for (let i = 0; i < SMOOTHING_SAMPLES; i++)
      sum.addInPlace(this.pointAt(from + (span * (i + 0.5)) / SMOOTHING_SAMPLES));
    return sum.scaleInPlace(1 / SMOOTHING_SAMPLES);
  }

  private pointAt(distance: number): Vector3 {
    let rest = (distance + this.length) % this.length;
    for (const [leg, length] of this.legLengths.entries()) {
      if (rest < length)
        return Vector3.Lerp(this.corners[leg], this.corners[(leg + 1) % this.corners.length], rest / length);
      rest -= length;
    }
    return this.corners[0];
  }
}

function isPoint(value: unknown): value is number[] {
  return Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
}
