import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../../babylon/camera-view.js";
import type { Level } from "../../conversion/level.js";
import { BackOff } from "./back-off.js";
import { BakedSources } from "./baked-sources.js";
import { PlacedOccluders } from "./placed-occluders.js";

/** A level's occluders, placed and baked. */
export class LevelOcclusion {
  readonly placed: PlacedOccluders;
  readonly baked: BakedSources;
  readonly backOff = new BackOff();
  private layerMask = -1;
  private bakeCount = 0;

  constructor(private readonly level: Level) {
    this.placed = new PlacedOccluders(level);
    this.baked = new BakedSources(level);
  }

  get isEmpty(): boolean {
    return this.placed.byNode.size + this.baked.size === 0;
  }

  get version(): number {
    return this.placed.version + this.bakeCount;
  }

  beginFrame(): void {
    this.baked.sync();
    if (this.level.settings.occlusionBackOff && this.baked.size > 0) this.backOff.beginFrame();
    else this.backOff.reset();
  }

  /** Makes a camera's view use the occluders as they now stand. Other passes draw lists of their own, and use none. */
  applyTo(view: CameraView): CameraView {
    const isOn = this.level.settings.occlusionCulling && !this.isEmpty;
    view.occluders = !isOn ? "none" : this.backOff.isResting ? "placed" : "all";
    this.layerMask = view.layerMask;
    if (isOn) this.placed.poll(view.layerMask);
    return view;
  }

  confirm(object: number): boolean {
    return this.baked.confirm(this.level.meshOf(object), this.layerMask);
  }

  readBaked(node: Node, isWritten = false): void {
    if (!this.baked.read(node, isWritten)) return;
    this.bakeCount++;
    this.backOff.reset();
  }
}
