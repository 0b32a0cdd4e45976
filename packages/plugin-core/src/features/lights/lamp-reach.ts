import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import {
  allUsable,
  AXIS_DIRECTIONS,
  cross,
  dot,
  perpendicular,
  vectorAt,
  type Vec3,
} from "../../geometry/vector.js";
import type { Level } from "../../conversion/level.js";
import type { Room } from "../../rooms/room.js";
import { isSpot, writePose } from "./light-facts.js";

/** With no range of its own, a lamp ends where it gives less than this: about one step of an 8-bit picture. */
const FAINTEST = 1 / 256;
/** A cone wider than this is treated as a point light, as one view cannot hold it well. */
const WIDEST_CONE = 2.6;

const MAX_EXTENT = 1e9;

const now = new Float64Array(9);

/** The rooms that a point or spot light sees through portals, within its range and cone. It is kept until something changes. */
export class LampReach {
  rooms = new Set<Room>();
  /** The same, to be walked without an iterator. */
  roomList: Room[] = [];
  /** Whether it stands in no room, so that any change near it may matter. */
  isOutside = false;
  isStale = true;
  /** Its position, direction, range, cone and intensity, when the rooms were found. */
  readonly state = new Float64Array(9);

  constructor(readonly light: ShadowLight) {}

  get range(): number {
    return this.state[6];
  }

  /** Whether the light has moved or changed since the rooms were found. Dimming does not count, so a flicker costs nothing. */
  hasChanged(): boolean {
    const { light, state } = this;
    writePose(light, now);
    now[8] = Math.max(light.getScaledIntensity(), state[8]);
    now[6] = light.range < Number.MAX_VALUE ? light.range : Math.sqrt(now[8] / FAINTEST);
    now[7] = isSpot(light) ? light.angle : 2 * Math.PI;
    let isSame = true;
    for (let k = 0; k < 9; k++) isSame &&= now[k] === state[k];
    if (!isSame) state.set(now);
    return !isSame;
  }

  comesTo(box: Float64Array): boolean {
    const { state } = this;
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += Math.max(box[k] - state[k], state[k] - box[k + 3], 0) ** 2;
    return squared <= state[6] * state[6];
  }

  find({ world, graph }: Level): void {
    const { state } = this;
    const isCone = state[7] <= WIDEST_CONE;
    this.rooms = new Set();
    this.roomList = [];
    this.isStale = this.isOutside = false;
    if (!(this.range > 0) || !allUsable(state.subarray(0, 3))) return;
    // A view ends at a flat far plane, which in a wide cone is much farther off than the range.
    const extent = Math.min(this.range, MAX_EXTENT);
    const near = world.roomsTouching(
      [-extent, extent].flatMap((offset) => [0, 1, 2].map((k) => state[k] + offset)),
    );
    const inRange = new Set(near.data.subarray(0, near.length));
    for (const direction of isCone ? [vectorAt(state, 3)] : AXIS_DIRECTIONS) {
      const { rooms, startRooms } = world.cull(
        lookingAlong(vectorAt(state, 0), direction, isCone ? state[7] : Math.PI / 2, this.range),
      );
      for (let i = 0; i < rooms.length; i++)
        if (inRange.has(rooms.data[i])) this.rooms.add(graph.roomByHandle(rooms.data[i]));
      this.isOutside ||= startRooms.length === 0;
    }
    this.roomList = [...this.rooms];
  }
}

/** A square view. Its near plane is very close, so that a lamp on a ceiling does not cut through that. */
function lookingAlong(eye: Vec3, forward: Vec3, angle: number, far: number): number[] {
  const near = Math.min(far, 10) * 1e-4;
  const right = perpendicular(forward);
  const zoom = 1 / Math.tan(angle / 2);
  const depth = (far + near) / (far - near);
  const row = (axis: Vec3, scale: number, offset = 0): number[] =>
    [...axis, -dot(axis, eye)].map((value, k) => value * scale + (k === 3 ? offset : 0));
  const rows = [
    row(right, zoom),
    row(cross(forward, right), zoom),
    row(forward, depth, -near * (1 + depth)),
    row(forward, 1),
  ];
  return Array.from({ length: 16 }, (_, i) => rows[i & 3][i >> 2]);
}
