import { UtilityLayerRenderer } from "@babylonjs/core/Rendering/utilityLayerRenderer.js";
import type { Level } from "../conversion/level.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import {
  drawCulled,
  drawHulls,
  drawLights,
  drawMargins,
  drawOccluders,
  drawOverlaps,
  drawPortals,
  drawSprawl,
  drawViews,
} from "./drawings.js";
import { Sketch } from "./sketch.js";

/** What to draw. Each is off by default, and can be assigned on the overlay at any time. */
export interface DebugOverlayOptions {
  /** Room hulls, in blue. A found room shows the outline of its cells. */
  hulls?: boolean;
  /** Portals with an arrow out of their room: green if open, grey if closed, orange if they lead nowhere. */
  portals?: boolean;
  /** Portal margins, as violet slabs. */
  margins?: boolean;
  /** Where rooms of one priority overlap, in red. */
  overlaps?: boolean;
  /** Pink boxes around the meshes of visible rooms that other rooms list too. */
  sprawl?: boolean;
  /** The view through each portal, in yellow. Freeze the manager to see it from the side. */
  views?: boolean;
  /** Grey wireframe boxes for the meshes in the frustum that are culled. */
  culled?: boolean;
  /** In amber, a line from each confined or bound light of the visible rooms to the middle of each room that it reaches. */
  lights?: boolean;
  /** Placed occluders: turquoise, or grey while switched off. */
  occluders?: boolean;
}

/** Draws how a manager sees its level, over the scene. It adds nothing to the scene itself. */
export class DebugOverlay implements Required<DebugOverlayOptions> {
  hulls = false;
  portals = false;
  margins = false;
  overlaps = false;
  sprawl = false;
  views = false;
  culled = false;
  lights = false;
  occluders = false;

  private readonly layer: UtilityLayerRenderer;
  /** Redrawn when the level changes. */
  private readonly ofLevel: Sketch;
  /** Redrawn on every frame. */
  private readonly ofView: Sketch;
  private drawnLevel: Level | null = null;
  private drawnState = "";

  constructor(
    private readonly manager: RoomManager,
    options: DebugOverlayOptions = {},
  ) {
    Object.assign(this, options);
    this.layer = new UtilityLayerRenderer(manager.scene, false);
    const { utilityLayerScene } = this.layer;
    this.ofLevel = new Sketch(utilityLayerScene);
    this.ofView = new Sketch(utilityLayerScene);
    utilityLayerScene.onBeforeRenderObservable.add(() => this.redraw());
  }

  dispose(): void {
    this.layer.dispose();
  }

  private redraw(): void {
    const level = levelOf(this.manager);

    const state = [level?.revision, this.hulls, this.portals, this.margins, this.overlaps].join();
    if (level !== this.drawnLevel || state !== this.drawnState) {
      this.drawnLevel = level;
      this.drawnState = state;
      if (level && this.hulls) drawHulls(this.ofLevel, level);
      if (level && this.portals) drawPortals(this.ofLevel, level);
      if (level && this.margins) drawMargins(this.ofLevel, level);
      if (level && this.overlaps) drawOverlaps(this.ofLevel, level);
      this.ofLevel.show();
    }
    const view = this.sprawl || this.views || this.culled ? this.manager._viewOf() : null;
    if (level && view && this.sprawl) drawSprawl(this.ofView, level, view);
    if (level && view && this.views) drawViews(this.ofView, level, view);
    if (level && view && this.culled) drawCulled(this.ofView, level, view);
    if (level && this.lights) drawLights(this.ofView, this.manager);
    if (level && this.occluders) drawOccluders(this.ofView, level);
    this.ofView.show();
  }
}
