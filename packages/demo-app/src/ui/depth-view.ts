import { renderOcclusionBuffer } from "@babylon-portals/core/debug";
import type { Stage } from "../stage/stage.js";
import { counted, find } from "./dom.js";

const LONGER_SIDE = 210;
/** A picture culls the view again and samples every pixel, which is too dear for each frame. */
const REFRESH_MS = 150;

/** What the occluders cover, for a level with no rooms to map. */
export class DepthView {
  private readonly canvas = find<HTMLCanvasElement>("#depth");
  private readonly caption = find("#occluders-drawn");
  private sinceDrawnMs = Infinity;

  constructor(private readonly stage: Stage) {}

  draw(intervalMs: number): void {
    this.sinceDrawnMs += intervalMs;
    if (this.sinceDrawnMs < REFRESH_MS) return;
    this.sinceDrawnMs = 0;

    const { manager, camera, scene } = this.stage;
    const aspect = scene.getEngine().getAspectRatio(camera) || 1;
    const [width, height] = [aspect, 1 / aspect].map((ratio) => Math.ceil(LONGER_SIDE * Math.min(ratio, 1)));
    this.caption.textContent = this.describe();
    Object.assign(this.canvas, { width, height });
    const image = new ImageData(renderOcclusionBuffer(manager, width, height), width, height);
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
  }

  private describe(): string {
    const { active, occluders, bakedOccluderCount, stats } = this.stage.manager;
    if (!active) return "Culling is off";
    if (occluders.length + bakedOccluderCount === 0) return "No occluders";
    return `${counted(stats.occludersDrawn, "occluder")} drawn`;
  }
}
