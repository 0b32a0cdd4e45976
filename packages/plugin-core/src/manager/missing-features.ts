import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import type { LevelHooks } from "../conversion/level-hooks.js";
import type { Level } from "../conversion/level.js";
import type { Claim } from "../conversion/node-roles.js";
import { DiagnosticList, type Finding } from "../format/diagnostics.js";
import { BAKED_PROPERTIES } from "../format/properties.js";

export type FeatureName = "occluders" | "lights" | "gameplay" | "pvs" | "passes" | "cells";

/** Reports what a level asks for that its manager has no feature for. */
export class MissingFeatures implements LevelHooks {
  private readonly findings = new DiagnosticList<Node>();

  constructor(
    private readonly level: Level,
    private readonly given: readonly FeatureName[],
  ) {}

  readRole(node: Node, claim: Claim | undefined): void {
    const isOccluder = claim?.role === "occluder" || claim?.role === "drawnOccluder";
    if (this.given.includes("occluders")) return;
    if (isOccluder || extrasOf(node)?.[BAKED_PROPERTIES.occluders.key]) {
      const what = isOccluder
        ? "is an occluder, but hides nothing."
        : "holds baked occluders, but they hide nothing.";
      this.findings.resetFor(node)("feature-missing", `${what} ${adviceFor("occluders")}`);
    } else this.findings.forget(node);
  }

  nodeRemoved(node: Node): void {
    this.findings.forget(node);
  }

  listenerAdded(): void {
    if (this.given.includes("gameplay")) return;
    this.level.log.reportOnce("feature-missing", `Gameplay events never fire. ${adviceFor("gameplay")}`);
  }

  diagnostics(): Finding<Node>[] {
    const { confineLights, pvsMode } = this.level.settings;
    const report = this.findings.resetFor(null);
    if (confineLights && !this.given.includes("lights"))
      report("feature-missing", `The option confineLights does nothing. ${adviceFor("lights")}`);
    if (pvsMode !== "disabled" && !this.given.includes("pvs"))
      report("feature-missing", `The option pvsMode does nothing. ${adviceFor("pvs")}`);
    if (
      !this.given.includes("cells") &&
      this.level.graph.listed.rooms.some((room) => room._settings.values.cells)
    )
      report("feature-missing", `Found rooms cull nothing. ${adviceFor("cells")}`);
    return this.findings.all;
  }
}

export function adviceFor(feature: FeatureName): string {
  return `Add ${feature}Feature to the features of the RoomCuller, or use RoomManager.`;
}
