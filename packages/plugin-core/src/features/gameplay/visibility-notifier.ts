import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../../babylon/camera-view.js";
import { measureMesh } from "../../babylon/mesh-bounds.js";
import { hasGeometry, worldMatrixOf } from "../../babylon/nodes.js";
import { StateEvents } from "../../babylon/state-events.js";
import type { Level } from "../../conversion/level.js";
import { clearBox, encloseBox, transformBox } from "../../geometry/box.js";
import { allUsable } from "../../geometry/vector.js";
import type { RoomCuller } from "../../manager/room-culler.js";
import type { Room } from "../../rooms/room.js";
import { GameplayMonitor } from "./gameplay-monitor.js";

/** A box, such as a Babylon `BoundingBox`. */
export interface Extents {
  readonly minimum: Vector3;
  readonly maximum: Vector3;
}

export interface VisibilityNotifierOptions {
  /** For a node, a box in its space. Default: around the meshes below it now, or else its origin. */
  readonly box?: Extents;
  /** Farther than this from the camera, it is not on screen. Default: 0, no limit. */
  readonly maxDistance?: number;
}

const matrix = new Float64Array(16);
const part = new Float64Array(6);

/** Tells when a node, or a box in the world, comes into play or on screen, and when it leaves. */
export class VisibilityNotifier {
  /** Null for a box in the world. */
  readonly node: Node | null;
  /** Farther than this from the camera, it is not on screen. 0 is no limit. */
  maxDistance: number;

  private readonly play = new StateEvents<VisibilityNotifier>(this, () => this.wake());
  private readonly screen = new StateEvents<VisibilityNotifier>(this, () => this.wake());
  private readonly monitor: GameplayMonitor;
  private readonly meshes: AbstractMesh[];
  private readonly localBox = new Float64Array(6);
  private readonly box = new Float64Array(6);
  private isMeasured = false;
  private isUsable = false;
  private isSeen = false;
  private isDisposed = false;
  private readonly stopFollowingNode: () => void;

  constructor(manager: RoomCuller, target: Node | Extents, options: VisibilityNotifierOptions = {}) {
    const { box, maxDistance = 0 } = options;
    const extents = "minimum" in target ? target : box;
    if (extents) this.localBox.set([...extents.minimum.asArray(), ...extents.maximum.asArray()]);
    if (!allUsable(this.localBox) || [0, 1, 2].some((k) => this.localBox[k] > this.localBox[k + 3])) {
      throw new RangeError("A notifier's box must be finite, with its minimum at or below its maximum.");
    }
    if (!(maxDistance >= 0)) throw new RangeError("maxDistance must be 0 or more.");
    this.monitor = GameplayMonitor.of(manager);
    this.maxDistance = maxDistance;
    this.node = "minimum" in target ? null : target;
    this.meshes = this.node && !extents ? [this.node, ...this.node.getDescendants()].filter(hasGeometry) : [];
    const observer = this.node?.onDisposeObservable.add(() => this.dispose());
    this.stopFollowingNode = () => observer?.remove(true);
    this.wake();
  }

  /** Whether it touches a room in play, or no room at all. As of the last frame. */
  get isInPlay(): boolean {
    return this.play.isOn;
  }

  /** Whether some camera saw it through the portals in the last frame. */
  get isOnScreen(): boolean {
    return this.screen.isOn;
  }

  /** Fires when it comes into play. */
  get onEnterGameplayObservable(): Observable<VisibilityNotifier> {
    return this.play.onEnter;
  }

  /** Fires when it goes out of play, or is disposed while in play. */
  get onExitGameplayObservable(): Observable<VisibilityNotifier> {
    return this.play.onExit;
  }

  /** Fires when a camera begins to see it. */
  get onEnterScreenObservable(): Observable<VisibilityNotifier> {
    return this.screen.onEnter;
  }

  /** Fires when no camera sees it any more. */
  get onExitScreenObservable(): Observable<VisibilityNotifier> {
    return this.screen.onExit;
  }

  /** Raises the exits that are owed, and stops. Disposing its node does this too. */
  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.monitor.removeWatcher(this);
    this.stopFollowingNode();
    this.screen.set(false);
    this.play.set(false);
  }

  /** @internal */
  _noteView(level: Level, view: CameraView): void {
    if (this.isSeen) return;
    this.measure();
    this.isSeen = !this.isUsable || (this.isWithinReach(view) && level.world.sees(this.box));
  }

  /** @internal */
  _finishFrame(level: Level | null, inPlay: ReadonlySet<Room>): void {
    if (level) this.measure();
    const isSeen = level !== null && this.isSeen;
    const isInPlay = level !== null && (isSeen || this.touchesAny(level, inPlay));
    this.isSeen = this.isMeasured = false;
    this._onPlay(level && isInPlay);
    if (!isSeen) this.screen.set(false);
    this.play.set(isInPlay && !this.isDisposed);
    if (isSeen && this.play.isOn) this.screen.set(true);
  }

  /** @internal Called on every frame, with null while there is no level. */
  protected _onPlay(isInPlay: boolean | null): void {
    void isInPlay;
  }

  private wake(): void {
    if (!this.isDisposed) this.monitor.addWatcher(this);
  }

  private touchesAny({ world, graph }: Level, inPlay: ReadonlySet<Room>): boolean {
    if (!this.isUsable) return true;
    const { data, length } = world.roomsTouching(this.box);
    for (let i = 0; i < length; i++) if (inPlay.has(graph.roomByHandle(data[i]))) return true;
    return length === 0;
  }

  private isWithinReach({ position }: CameraView): boolean {
    const { box, maxDistance } = this;
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += Math.max(box[k] - position[k], position[k] - box[k + 3], 0) ** 2;
    return maxDistance === 0 || squared <= maxDistance * maxDistance;
  }

  private measure(): void {
    if (this.isMeasured) return;
    const { box, meshes, node, localBox } = this;
    clearBox(box, 0);
    for (let i = 0; i < meshes.length; i++) {
      if (!meshes[i].isDisposed() && measureMesh(meshes[i], part)) encloseBox(box, 0, part, 0);
    }
    if (!node) box.set(localBox);
    else if (box[0] > box[3]) transformBox(localBox, 0, worldMatrixOf(node, matrix), box);
    this.isMeasured = true;
    this.isUsable = allUsable(box);
  }
}
