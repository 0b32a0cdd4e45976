import type { Node } from "@babylonjs/core/node.js";
import { changeSettings, extrasOf } from "../babylon/extras.js";
import { Level } from "../conversion/level.js";
import { claimOf } from "../conversion/node-roles.js";
import { parseNodeName } from "../format/names.js";
import { MERGE_PROPERTIES, NODE_PROPERTIES } from "../format/properties.js";
import { toExtras } from "../format/settings.js";
import { runInSlices, runToEnd, type ProgressOptions } from "../util/slices.js";
import { Merge, prepare, type Prepared } from "./merge.js";
import { mergeSettings, type MergeOptions } from "./options.js";
import { summarize, type MergeSummary } from "./summary.js";

export interface MergeGroupOptions extends MergeOptions {
  /** Whether conversion merges it, where the manager has been given `mergeOnConversion`. Default: true. */
  readonly autoMerge?: boolean;
}

/** The latest merge of each group's node, which all its `MergeGroup`s share. */
const merges = new WeakMap<Node, Merge>();

/**
 * Merges the meshes below a node into a few, which are its children, so that it still moves as one.
 *
 * @example
 * ```ts
 * const { after, skipped } = new MergeGroup(shelves, { groupSize: 32 }).merge();
 * ```
 */
export class MergeGroup {
  /** It throws for a bad option. A node with no other role is marked as a merge group. */
  constructor(
    readonly node: Node,
    options: MergeGroupOptions = {},
  ) {
    if (node.isDisposed()) throw new Error(`"${node.name}" is disposed.`);
    this.configure(options);
    if (!claimOf(node, Level.of(node.getScene())?.setup.naming ?? parseNodeName))
      changeSettings(node, toExtras(NODE_PROPERTIES, { role: "mergegroup" }));
  }

  /** The options in force, which are kept in the node's extras. */
  get options(): Required<MergeGroupOptions> {
    return { ...mergeSettings(extrasOf(this.node)) };
  }

  /** Its merge; null if it has none, or that was undone. */
  get result(): Merge | null {
    const merge = merges.get(this.node);
    return merge && merge.state !== "undone" ? merge : null;
  }

  /** Changes options for the next merge. It throws for a bad value, and then changes nothing. */
  configure(options: MergeGroupOptions): void {
    const extras = toExtras(MERGE_PROPERTIES, options);
    if (Object.keys(extras).length > 0) changeSettings(this.node, extras);
  }

  /** What merging the meshes that are not merged yet would do. It changes nothing. */
  preview(): MergeSummary {
    const { plan, parts } = runToEnd(this.prepare());
    return summarize(plan, parts);
  }

  /** Undoes its last merge, unless the sources of that were freed, and merges afresh. */
  merge(): Merge {
    this.undo();
    return this.apply(runToEnd(this.prepare()));
  }

  /** The same in slices, between which the page goes on drawing. The new meshes appear together at the end. */
  async mergeAsync(progress: ProgressOptions = {}): Promise<Merge> {
    this.undo();
    return this.apply(await runInSlices(this.prepare(), progress));
  }

  private undo(): void {
    if (this.result?.state === "merged") this.result.undo();
  }

  private prepare(): Generator<number, Prepared> {
    const { node } = this;
    return prepare({
      roots: [node],
      level: Level.of(node.getScene()),
      settings: this.options,
      staticsOnly: false,
    });
  }

  private apply(prepared: Prepared): Merge {
    merges.set(this.node, new Merge(prepared));
    Level.of(this.node.getScene())?.reader.mergeFindings.forget(this.node);
    return this.result!;
  }
}
