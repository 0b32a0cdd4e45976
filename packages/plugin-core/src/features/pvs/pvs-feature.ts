import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../../babylon/camera-view.js";
import { extrasOf } from "../../babylon/extras.js";
import type { LevelHooks } from "../../conversion/level-hooks.js";
import type { Level } from "../../conversion/level.js";
import { DiagnosticList, type Finding } from "../../format/diagnostics.js";
import { BAKED_PROPERTIES } from "../../format/properties.js";
import type { Feature } from "../../manager/room-culler.js";
import type { FrameHooks } from "../../render/frame-hooks.js";
import { LevelPvs } from "../../render/level-pvs.js";
import type { CullResult } from "../../world/cull/culler.js";

/** The potentially visible sets that were saved with a level are read, and culling can use them. */
export const pvsFeature: Feature = { name: "pvs", attach: (level) => new PvsHooks(level) };

const { key } = BAKED_PROPERTIES.pvs;

class PvsHooks implements LevelHooks, FrameHooks {
  private readonly findings = new DiagnosticList<Node>();
  private readonly unread = new Set<Node>();
  /** The data last loaded from each node, and the revision of the sets just after that. */
  private readonly loaded = new WeakMap<Node, { readonly text: unknown; readonly revision: number }>();
  private readonly pvs: LevelPvs;

  constructor(private readonly level: Level) {
    this.pvs = LevelPvs.of(level);
  }

  readBakedData(node: Node): void {
    this.nodeRemoved(node);
    if ((extrasOf(node)?.[key] ?? null) !== null) this.unread.add(node);
  }

  extrasChanged(node: Node, keys: readonly string[]): void {
    if (keys.includes(key)) this.readBakedData(node);
  }

  nodeRemoved(node: Node): void {
    this.findings.forget(node);
    this.unread.delete(node);
  }

  /** Only now are the rooms and portals that came with the data in the world. */
  afterCommit(): void {
    if (this.unread.size === 0) return;
    for (const node of this.unread) this.load(node);
    this.unread.clear();
  }

  afterCull(_view: CameraView, { startRooms }: CullResult): void {
    if (this.level.settings.pvsMode !== "disabled") this.pvs.prepare(startRooms);
  }

  diagnostics(): Finding<Node>[] {
    return this.findings.all;
  }

  private load(node: Node): void {
    const { sets } = this.pvs;
    const text = extrasOf(node)?.[key];
    const last = this.loaded.get(node);
    if (last && last.text === text && last.revision === sets.revision) return;
    try {
      sets.load(bytesOf(text));
      this.loaded.set(node, { text, revision: sets.revision });
    } catch (error) {
      const fault = "holds a baked PVS that is ignored, so the sets are worked out as they are needed.";
      this.findings.resetFor(node)("baked-data-ignored", `${fault} ${(error as Error).message}`);
    }
  }
}

function bytesOf(base64: unknown): Uint8Array {
  try {
    return Uint8Array.from(atob(base64 as string), (letter) => letter.charCodeAt(0));
  } catch {
    return new Uint8Array(0);
  }
}
