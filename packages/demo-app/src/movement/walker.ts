import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Solids } from "./solids.js";

// Lengths are in metres.
export const EYE_HEIGHT = 1.65;
const RADIUS = 0.28;
const STEP_HEIGHT = 0.42;
/** The body is a stack of spheres. It starts above the highest step, so stairs do not stop it. */
const SPHERE_HEIGHTS = [STEP_HEIGHT + RADIUS, 1, 1.3, 1.6];
const GRAVITY = 14;
/** Under the radius, so that no wall can be stepped through. */
const LONGEST_MOVE = RADIUS / 2;
/** How fast the eye catches up with the feet, per second. It smooths out the jolt of each stair. */
const EYE_RESPONSE = 14;

/** A body that slides along walls, climbs steps and falls. */
export class Walker {
  private readonly feet = Vector3.Zero();
  private fallSpeed = 0;

  constructor(
    private readonly eye: Vector3,
    private readonly solids: Solids,
  ) {}

  /** Puts the body under the eye, after something else has moved the camera. */
  regainFooting(): void {
    this.feet.copyFrom(this.eye).y -= EYE_HEIGHT * this.solids.metre;
    this.fallSpeed = 0;
  }

  walk(move: Vector3, seconds: number): void {
    const { metre } = this.solids;
    const steps = Math.max(1, Math.ceil(Math.hypot(move.x, move.z) / (LONGEST_MOVE * metre)));
    for (let i = 0; i < steps; i++) {
      this.feet.addInPlaceFromFloats(move.x / steps, 0, move.z / steps);
      this.pushOutOfWalls();
      this.followGround(seconds / steps);
    }
    const lag = (this.eye.y - this.feet.y - EYE_HEIGHT * metre) * Math.exp(-EYE_RESPONSE * seconds);
    this.eye.copyFrom(this.feet).y += EYE_HEIGHT * metre + lag;
  }

  private pushOutOfWalls(): void {
    const { metre } = this.solids;
    const radius = RADIUS * metre;
    const triangles = this.solids.within({
      min: this.feet.add(new Vector3(-2 * RADIUS, STEP_HEIGHT, -2 * RADIUS).scale(metre)),
      max: this.feet.add(new Vector3(2 * RADIUS, EYE_HEIGHT + RADIUS, 2 * RADIUS).scale(metre)),
    });
    const [centre, nearest] = [Vector3.Zero(), Vector3.Zero()];
    for (const height of SPHERE_HEIGHTS) {
      for (const { corners } of triangles) {
        centre.copyFrom(this.feet).y += height * metre;
        const distance = Vector3.ProjectOnTriangleToRef(centre, ...corners, nearest);
        if (!(distance > 0 && distance < radius)) continue;
        const push = (radius - distance) / distance;
        this.feet.addInPlaceFromFloats((centre.x - nearest.x) * push, 0, (centre.z - nearest.z) * push);
      }
    }
  }

  private followGround(seconds: number): void {
    const { metre } = this.solids;
    const ground = this.solids.groundBelow(this.feet.add(new Vector3(0, STEP_HEIGHT * metre, 0)));
    // With nothing at all underfoot, as outside a dropped level, hovering is kinder than an endless fall.
    if (ground === null) return;
    this.fallSpeed += GRAVITY * metre * seconds;
    this.feet.y = Math.max(ground, this.feet.y - this.fallSpeed * seconds);
    if (this.feet.y === ground) this.fallSpeed = 0;
  }
}
