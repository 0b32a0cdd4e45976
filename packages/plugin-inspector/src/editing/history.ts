import type { RoomManager } from "@babylon-portals/core";
import {
  asAuthored,
  captureAuthoredSettings,
  moveNode,
  restoreSettings,
  whyNotMovable,
  type Extras,
} from "@babylon-portals/core/edit";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { isSamePlace, nodesOf, placeOf, putInPlace, type Place } from "./node-place.js";

interface State {
  readonly settings: Extras;
  /** Kept only for a node that an edit has moved, so that undo never reverts a move that the app made. */
  readonly place?: Place;
}

type Snapshot = Map<Node, State>;

interface Step {
  readonly label: string;
  readonly before: Snapshot;
  readonly after: Snapshot;
}

/** The "before" state of a node that an edit adds. Undo thus leaves it as a deleted marker, which is not saved. */
const ABSENT: Extras = { portal_role: "deleted" };

function isSame({ settings: a, place }: State, { settings: b, place: otherPlace }: State): boolean {
  const isEqual = (one: unknown, other: unknown): boolean =>
    one === other || JSON.stringify(one) === JSON.stringify(other);
  const isInPlace = place && otherPlace ? isSamePlace(place, otherPlace) : place === otherPlace;
  return isInPlace && Object.keys({ ...a, ...b }).every((key) => isEqual(a[key], b[key]));
}

/** A node's present state, with its transform only if the earlier state has one. */
function stateOf(node: Node, { place }: State): State {
  return { settings: captureAuthoredSettings(node), place: place && placeOf(node as TransformNode) };
}

/**
 * Undo and redo. Every edit is a change to nodes' settings or places, so a step is those before and after. A door that the
 * game opens or shuts is no edit.
 */
export class History {
  /** Fires after every edit, undo, redo and save. */
  readonly onChangedObservable = new Observable<void>();

  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private open: Step | null = null;
  private depth = 0;
  /** The state that each edited node had when the level was last loaded or saved. */
  private saved: Snapshot = new Map();

  constructor(private readonly manager: RoomManager) {}

  /** What `undo` would take back; null if nothing. */
  get undoLabel(): string | null {
    return this.done.at(-1)?.label ?? null;
  }

  get redoLabel(): string | null {
    return this.undone.at(-1)?.label ?? null;
  }

  get hasUnsavedEdits(): boolean {
    return [...this.saved.keys()].some((node) => this.isUnsaved(node));
  }

  isUnsaved(node: Node): boolean {
    const saved = this.saved.get(node);
    return saved !== undefined && !node.isDisposed() && !isSame(saved, stateOf(node, saved));
  }

  markSaved(): void {
    this.saved = new Map();
    this.onChangedObservable.notifyObservers();
  }

  /** Makes all the edits until the matching `end` one step, as for a drag. */
  begin(label: string): void {
    if (this.depth++ === 0) this.open = { label, before: new Map(), after: new Map() };
  }

  end(): void {
    if (this.depth === 0 || --this.depth > 0) return;
    const step = this.open!;
    this.open = null;
    for (const [node, before] of step.before) {
      const after = stateOf(node, before);
      if (isSame(before, after)) this.dropUnchanged(step, node);
      else step.after.set(node, after);
    }
    if (step.after.size === 0) return;
    this.done.push(step);
    this.undone = [];
    this.onChangedObservable.notifyObservers();
  }

  /** Runs an edit as one step. If it throws, what it had changed is put back. */
  record<T>(label: string, edit: () => T): T {
    this.begin(label);
    const isOwnStep = this.depth === 1;
    try {
      return edit();
    } catch (error) {
      if (isOwnStep) this.restore(this.open!.before);
      throw error;
    } finally {
      this.end();
      if (!isOwnStep) this.onChangedObservable.notifyObservers();
    }
  }

  /** As `record`, for an edit that may change, move or add any node. It compares the whole scene before and after. */
  recordAll<T>(label: string, edit: () => T): T {
    const { scene } = this.manager;
    const before = new Map(
      nodesOf(scene).map((node) => [node, { settings: captureAuthoredSettings(node), place: placeOf(node) }]),
    );
    return this.record(label, () => {
      try {
        return edit();
      } finally {
        for (const node of nodesOf(scene)) {
          const state = before.get(node);
          if (!state) this.touchNew(node);
          if (!state || isSame(state, stateOf(node, state))) continue;
          this.touch(node, state.settings);
          if (!isSamePlace(state.place, placeOf(node))) this.touchPlace(node, state.place);
        }
      }
    });
  }

  /** Within an edit, captures a node's settings before they may change. It does no harm if they then do not. */
  touch(node: Node, settings: Extras = captureAuthoredSettings(node)): void {
    for (const snapshot of [this.open!.before, this.saved]) note(snapshot, node, { settings });
  }

  /** The same for a node that is to be moved. */
  touchPlace(node: TransformNode, place: Place = placeOf(node)): void {
    for (const snapshot of [this.open!.before, this.saved])
      note(snapshot, node, { settings: captureAuthoredSettings(node), place });
  }

  /** The same for a node that the edit has just made. */
  touchNew(node: Node): void {
    this.touch(node, ABSENT);
  }

  undo(): void {
    this.move(this.done, this.undone, "before");
  }

  redo(): void {
    this.move(this.undone, this.done, "after");
  }

  /** If the node stayed, a change that the app makes to it later would be marked unsaved, and reverted by undo. */
  private dropUnchanged(step: Step, node: Node): void {
    step.before.delete(node);
    if (!this.isUnsaved(node)) this.saved.delete(node);
  }

  private move(from: Step[], to: Step[], state: "before" | "after"): void {
    const step = this.open ? undefined : from.pop();
    if (!step) return;
    to.push(step);
    this.restore(step[state]);
    this.onChangedObservable.notifyObservers();
  }

  private restore(snapshot: Snapshot): void {
    const { manager } = this;
    const states = [...snapshot].filter(([node]) => !node.isDisposed());
    for (const [node, state] of states) note(this.saved, node, stateOf(node, state));
    // Moving a node changes settings too, so places come first.
    for (const [node, { place }] of states) {
      if (!place || place.parent?.isDisposed()) continue;
      if (place.parent !== node.parent && whyNotMovable(node, place.parent) === null)
        moveNode(manager, node, place.parent);
      putInPlace(node as TransformNode, place);
    }
    asAuthored(manager, () => {
      for (const [node, { settings }] of states) restoreSettings(manager, node, settings);
    });
  }
}

/** Adds a node's state to a snapshot, without overwriting what was captured earlier. */
function note(snapshot: Snapshot, node: Node, { settings, place }: State): void {
  const noted = snapshot.get(node);
  snapshot.set(node, { settings: noted?.settings ?? settings, place: noted?.place ?? place });
}
