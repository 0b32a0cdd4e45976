import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Entity } from "../editing/level-editor.js";

/** What a click in the view does while a button in the panels is on. */
export interface Tool {
  /** The label of its button. */
  readonly name: string;
  /** What to click, in a sentence. */
  readonly hint: string;
  /** What it works on. Selecting something else ends it. */
  readonly subject: Entity | null;
  /** Whether it stays on for more clicks. */
  readonly repeats?: boolean;
  start?(): unknown;
  stop?(): void;
  /** Throws or rejects with a reason for the user, and then stays on. */
  click(ray: Ray): unknown;
}
