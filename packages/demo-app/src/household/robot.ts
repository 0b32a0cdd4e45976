import { VisibilityEnabler, type RoomManager } from "@babylon-portals/core";
import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { createGesture } from "./robot-gestures.js";

/** In metres a second. It matches the stride of the walk. */
const SPEED = 0.8;
const TURN_RESPONSE = 6;
const WAVE_SECONDS = 2.4;

/** Walks its beat to and fro, and waves at each end. Out of play it does nothing at all. */
export class Robot {
  private readonly enabler: VisibilityEnabler;
  private readonly walk: AnimationGroup;
  private readonly wave: AnimationGroup;
  private readonly corners: readonly Vector3[];
  private next = 1;
  private direction = 1;
  private waveLeft = 0;

  /** The beat is in the space of the node's parent. A head start, in seconds, puts robots out of step. */
  constructor(
    manager: RoomManager,
    readonly node: TransformNode,
    beat: readonly number[][],
    headStart: number,
  ) {
    this.corners = beat.map((corner) => Vector3.FromArray(corner));
    node.rotationQuaternion = null;
    this.walk = createGesture(node, "walk").play(true);
    this.wave = createGesture(node, "wave");
    this.enabler = new VisibilityEnabler(manager, node);
    this.update(headStart);
  }

  get isAwake(): boolean {
    return !this.enabler.isPaused;
  }

  /** Where its feet are, in the world. */
  get position(): Vector3 {
    return this.node.getAbsolutePosition();
  }

  update(seconds: number): void {
    // The enabler pauses the limbs. Walking is our own code, so stopping it is our job.
    if (!this.isAwake) return;
    this.turn(seconds);
    if (this.waveLeft <= 0) {
      this.stride(SPEED * seconds);
    } else if ((this.waveLeft -= seconds) <= 0) {
      this.wave.stop();
      this.walk.play(true);
    }
    this.node.computeWorldMatrix(true);
  }

  private turn(seconds: number): void {
    const { position, rotation } = this.node;
    const goal = this.corners[this.next];
    const turn = Math.atan2(goal.x - position.x, goal.z - position.z) - rotation.y;
    rotation.y += Math.atan2(Math.sin(turn), Math.cos(turn)) * (1 - Math.exp(-TURN_RESPONSE * seconds));
  }

  private stride(distance: number): void {
    const { position } = this.node;
    const goal = this.corners[this.next];
    const remaining = Vector3.Distance(position, goal);
    if (distance < remaining) {
      Vector3.LerpToRef(position, goal, distance / remaining, position);
      return;
    }
    position.copyFrom(goal);
    if (this.next === 0 || this.next === this.corners.length - 1) {
      this.direction *= -1;
      this.waveLeft = WAVE_SECONDS;
      this.walk.stop();
      this.wave.play(true);
    }
    this.next += this.direction;
  }
}
