import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Clamp } from "@babylonjs/core/Maths/math.scalar.functions.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Intent } from "./input.js";
import type { Orbit } from "./orbit.js";
import type { Solids } from "./solids.js";
import type { Tour } from "./tour.js";
import { Walker } from "./walker.js";

/** In metres a second. */
const SPEEDS = { tour: 1.7, walk: 2.6, flight: 7 };
const RUN_FACTOR = 2;
const STEEPEST_PITCH = 1.5;

/** Decides who moves the camera: the tour, the user on foot, the user in flight, or an orbit. */
export class Pilot {
  /** While the camera is detached, this moves it in place of the flight. */
  orbit: Orbit | null = null;
  private readonly walker: Walker;
  private tourDistance = 0;
  private onTour = false;
  private takeOff: { readonly position: Vector3; readonly rotation: Vector3 } | null = null;

  constructor(
    private readonly camera: TargetCamera,
    private readonly solids: Solids,
    readonly tour: Tour | null,
    private readonly pace = 1,
  ) {
    this.walker = new Walker(camera.position, solids);
    this.walker.regainFooting();
    this.touring = true;
  }

  get touring(): boolean {
    return this.onTour;
  }

  set touring(touring: boolean) {
    this.onTour = touring && this.tour !== null;
    if (this.onTour) this.tour?.pose(this.camera, this.tourDistance);
    this.walker.regainFooting();
  }

  /** Whether the camera flies free. It comes back to where it took off, and so never lands inside a wall. */
  get detached(): boolean {
    return this.takeOff !== null;
  }

  set detached(detached: boolean) {
    const { position, rotation } = this.camera;
    if (detached) {
      this.takeOff ??= { position: position.clone(), rotation: rotation.clone() };
    } else if (this.takeOff) {
      position.copyFrom(this.takeOff.position);
      rotation.copyFrom(this.takeOff.rotation);
      this.takeOff = null;
    }
  }

  /** Where the visitor's eye is. It stays behind while the camera flies. */
  get eye(): Vector3 {
    return (this.takeOff ?? this.camera).position;
  }

  update(intent: Intent, seconds: number): void {
    if (this.orbit && this.detached) return this.orbit.update(intent, seconds);
    if (this.tour && this.onTour && !this.detached) {
      if (!(intent.forward || intent.right || intent.yaw || intent.pitch)) {
        this.tourDistance += SPEEDS.tour * this.pace * seconds;
        this.tour.pose(this.camera, this.tourDistance);
        return;
      }
      this.touring = false;
    }

    const { position, rotation } = this.camera;
    rotation.y += intent.yaw;
    rotation.x = Clamp(rotation.x + intent.pitch, -STEEPEST_PITCH, STEEPEST_PITCH);
    const pace = this.pace * this.solids.metre * seconds * (intent.running ? RUN_FACTOR : 1);
    if (this.detached)
      position.addInPlace(heading(intent, rotation.y, rotation.x).scale(SPEEDS.flight * pace));
    else this.walker.walk(heading({ ...intent, up: 0 }, rotation.y, 0).scale(SPEEDS.walk * pace), seconds);
  }
}

function heading({ forward, right, up }: Intent, yaw: number, pitch: number): Vector3 {
  const [sin, cos, ahead] = [Math.sin(yaw), Math.cos(yaw), forward * Math.cos(pitch)];
  const direction = new Vector3(
    ahead * sin + right * cos,
    up - forward * Math.sin(pitch),
    ahead * cos - right * sin,
  );
  // A stick that is pushed only a little gives a slow walk.
  return direction.length() > 1 ? direction.normalize() : direction;
}
