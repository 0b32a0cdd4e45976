/** What culling did in the last frame, summed over its cameras. */
export interface CullStats {
  /** Rooms seen into. */
  readonly roomsVisible: number;
  readonly portalsTested: number;
  /** Portals seen through. */
  readonly portalsPassed: number;
  /** Boxes tested: those of meshes and, in rooms with many, those of groups of meshes. */
  readonly meshesTested: number;
  /** Placed occluders, and patches of baked faces, drawn into the depth buffer. */
  readonly occludersDrawn: number;
  /** About how many meshes they hid: a group that is hidden is counted whole, and never visited. */
  readonly meshesOccluded: number;
  /** Meshes handed to Babylon, which still drops the hidden and the disabled. */
  readonly meshesDrawn: number;
  /** The clock is read only while this is: after 600 frames unread, it stands still until it is read again. */
  readonly cullTimeMs: number;
}

const FRAMES_TIMED = 600;

export class Stats implements CullStats {
  roomsVisible = 0;
  portalsTested = 0;
  portalsPassed = 0;
  meshesTested = 0;
  occludersDrawn = 0;
  meshesOccluded = 0;
  meshesDrawn = 0;
  declare readonly cullTimeMs: number;
  #time = 0;
  #started = 0;
  /** Reading the clock allocates in some runtimes, so an app that never asks does not pay for it. */
  #framesToTime = FRAMES_TIMED;

  constructor() {
    const get = (): number => {
      this.#framesToTime = FRAMES_TIMED;
      return this.#time;
    };
    Object.defineProperty(this, "cullTimeMs", { get, enumerable: true });
  }

  reset(): void {
    this.roomsVisible = this.portalsTested = this.portalsPassed = this.meshesTested = this.meshesDrawn = 0;
    this.occludersDrawn = this.meshesOccluded = 0;
    if (this.#framesToTime > 0 && --this.#framesToTime > 0) this.#time = 0;
  }

  startClock(): void {
    if (this.#framesToTime > 0) this.#started = performance.now();
  }

  stopClock(): void {
    if (this.#framesToTime > 0) this.#time += performance.now() - this.#started;
  }
}
