import { Occluder, Portal } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import type { Entity } from "../editing/level-editor.js";

/** What the panels call something. A portal goes by where it leads, as its node is often just `portal_`. */
export function nameOf(subject: Entity | Node): string {
  if (subject instanceof Portal) return `to ${subject.linkedRoom ? nameOf(subject.linkedRoom) : "nowhere"}`;
  if (subject instanceof Occluder) return nameOf(subject.node);
  return subject.name || ("node" in subject ? subject.node.name : "(unnamed)");
}
