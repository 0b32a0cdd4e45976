import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Intent } from "./input.js";

/** In radians below the horizon. */
const [FIRST_PITCH, LEAST_PITCH, STEEPEST_PITCH] = [0.75, 0.05, 1.5];
/** As shares of the distance from which the whole level is seen. */
const [NEAREST, FARTHEST] = [0.05, 3];
/** As a share of the distance, in a second. */
const PAN_SPEED = 0.5;
const NEAR_PLANES_AWAY = 50;
/** Leaves space for the panels at the sides. */
const MARGIN = 1.3;

/** Circles the camera around a point of the level, as a building viewer does. */
export class Orbit {
  private readonly target: Vector3;
  private readonly whole: number;
  private distance: number;
  private yaw = -0.6;
  private pitch = FIRST_PITCH;

  constructor(
    private readonly camera: TargetCamera,
    { min, max }: { readonly min: Vector3; readonly max: Vector3 },
  ) {
    this.target = Vector3.Center(min, max);
    const narrowest = Math.tan(camera.fov / 2) * Math.min(1, camera.getEngine().getAspectRatio(camera));
    this.distance = this.whole = (Math.max(Vector3.Distance(min, max), 1e-3) * MARGIN) / 2 / narrowest;
  }

  update({ forward, right, yaw, pitch, zoom }: Intent, seconds: number): void {
    this.yaw += yaw;
    this.pitch = Clamp(this.pitch + pitch, LEAST_PITCH, STEEPEST_PITCH);
    this.distance = Clamp(this.distance / zoom, NEAREST * this.whole, FARTHEST * this.whole);
    const [sin, cos] = [Math.sin(this.yaw), Math.cos(this.yaw)];
    const pan = new Vector3(forward * sin + right * cos, 0, forward * cos - right * sin);
    this.target.addInPlace(pan.scale(PAN_SPEED * this.distance * seconds));

    const ahead = new Vector3(sin * Math.cos(this.pitch), -Math.sin(this.pitch), cos * Math.cos(this.pitch));
    this.camera.position.copyFrom(this.target.subtract(ahead.scale(this.distance)));
    this.camera.rotation.set(this.pitch, this.yaw, 0);
    // The walker's near plane would leave too little depth to tell a floor from its carpet.
    this.camera.minZ = this.distance / NEAR_PLANES_AWAY;
    this.camera.maxZ = this.distance + 4 * this.whole;
  }
}
