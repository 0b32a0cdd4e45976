import type { Node } from "@babylonjs/core/node.js";
import { DiagnosticList } from "../../format/diagnostics.js";
import { BAKED_PROPERTIES } from "../../format/properties.js";
import type { WorldPvs } from "../../world/pvs/world-pvs.js";
import { extrasOf } from "../../babylon/extras.js";

/** Takes in the potentially visible sets that were saved with a level. */
export class BakedPvs {
  readonly findings = new DiagnosticList<Node>();
  private readonly unread = new Set<Node>();

  note(node: Node): void {
    this.forget(node);
    if ((extrasOf(node)?.[BAKED_PROPERTIES.pvs.key] ?? null) !== null) this.unread.add(node);
  }

  forget(node: Node): void {
    this.findings.forget(node);
    this.unread.delete(node);
  }

  /** For once the rooms and portals that came with them are in the world. */
  loadInto(pvs: WorldPvs): void {
    if (this.unread.size === 0) return;
    for (const node of this.unread) {
      try {
        pvs.load(bytesOf(extrasOf(node)?.[BAKED_PROPERTIES.pvs.key]));
      } catch (error) {
        const text = `holds a baked PVS that is ignored, so the sets are worked out as they are needed. ${(error as Error).message}`;
        this.findings.resetFor(node)("baked-data-ignored", text);
      }
    }
    this.unread.clear();
  }
}

function bytesOf(base64: unknown): Uint8Array {
  try {
    return Uint8Array.from(atob(base64 as string), (letter) => letter.charCodeAt(0));
  } catch {
    return new Uint8Array(0);
  }
}
