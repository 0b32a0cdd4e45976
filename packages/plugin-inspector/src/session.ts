import type { RoomManager } from "@babylon-portals/core";
import { DebugOverlay } from "@babylon-portals/core/debug";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Node } from "@babylonjs/core/node.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService, ISelectionService } from "@babylonjs/inspector";
import { LevelEditor, type Entity } from "./editing/level-editor.js";
import { Proofs } from "./editing/proofs.js";
import { TreeMoves } from "./editing/tree-moves.js";
import { LevelTree } from "./explorer/level-tree.js";
import { Marks } from "./explorer/marks.js";
import { StartItem } from "./explorer/start-item.js";
import type { PortalsServiceOptions } from "./public-types.js";
import { reasonOf } from "./reason.js";
import { LevelFiles } from "./shell/level-files.js";
import { guardUnsavedEdits } from "./shell/unsaved-guard.js";
import { Handles } from "./view/handles.js";
import { Highlight } from "./view/highlight.js";
import type { Tool } from "./view/tool.js";

/** How often the panels read camera-dependent state. Every frame would cost more than the culling does. */
const TICK_MS = 250;
/** Rooms are proven for the first of these times, once in each of the second. */
const [PROOF_SLICE_MS, PROOF_INTERVAL_MS] = [12, 40];

/** What the panels share for as long as one Inspector is open. */
export class Session {
  /** Fires after the level, its history or a tool has changed, once for a run of changes. */
  readonly onChangedObservable = new Observable<void>();
  /** Fires a few times a second. */
  readonly onTickObservable = new Observable<void>();
  /** Fires with a sentence for the user about something that has no row to show it in. */
  readonly onNoticeObservable = new Observable<string>();

  readonly editor: LevelEditor;
  readonly files: LevelFiles;
  readonly tree: LevelTree;
  readonly marks: Marks;
  readonly overlay: DebugOverlay;
  readonly handles: Handles;
  readonly proofs: Proofs;
  readonly startItem = new StartItem();

  private readonly layer: IDisposable;
  private readonly highlight: Highlight;
  private readonly treeMoves: TreeMoves;
  private toolInUse: Tool | null = null;
  private revision: number;
  private isRefreshDue = false;
  private readonly stopListening: () => void;

  constructor(
    readonly manager: RoomManager,
    options: PortalsServiceOptions,
    private readonly selection: ISelectionService,
    gizmos: IGizmoService,
  ) {
    this.editor = LevelEditor.of(manager);
    guardUnsavedEdits(this.editor);
    this.treeMoves = new TreeMoves(this.editor);
    this.proofs = new Proofs(manager);
    this.files = new LevelFiles(this.editor, options);
    this.tree = new LevelTree(manager);
    this.marks = new Marks(manager);
    this.overlay = new DebugOverlay(manager, { occluders: true });
    // Layers are drawn in the order that they are made, and the handles belong on top.
    const layer = gizmos.getUtilityLayer(manager.scene, "babylon-portals");
    this.layer = layer;
    const layerScene = layer.value.utilityLayerScene;
    this.highlight = new Highlight(this.editor, layerScene, () => this.marks.cameraRoom, this.proofs);
    this.handles = new Handles(this.editor, layerScene, (edit) => this.attempt(edit));
    this.revision = manager.revision;

    const observers = [
      this.editor.history.onChangedObservable.add(() => {
        this.treeMoves.remember();
        this.changed();
      }),
      manager.scene.onMeshRemovedObservable.add((mesh) => {
        if (mesh === selection.selectedEntity)
          this.notify(
            `Removing "${mesh.name}" is not saved, and cannot be undone. Remove it in your modelling tool.`,
          );
      }),
      this.handles.onPointSelectedObservable.add(() => this.changed()),
      selection.onSelectedEntityChanged.add(() => this.showSelection()),
      manager.onDiagnosticObservable.add(() => this.marks.forgetDiagnostics()),
    ];
    const timers = [
      setInterval(() => this.tick(), TICK_MS),
      setInterval(() => this.proofs.work(PROOF_SLICE_MS), PROOF_INTERVAL_MS),
    ];
    this.stopListening = () => {
      for (const timer of timers) clearInterval(timer);
      for (const observer of observers) observer.remove();
    };
  }

  /** What the next click in the view does; null if it selects. */
  get tool(): Tool | null {
    return this.toolInUse;
  }
  set tool(tool: Tool | null) {
    this.toolInUse?.stop?.();
    this.toolInUse = tool;
    if (tool) this.notify(`${tool.hint} Esc ${tool.repeats ? "ends it" : "cancels"}.`);
    this.attempt(() => tool?.start?.());
    this.changed();
  }

  /** Gives a click to the tool that is in use. */
  useTool(ray: Ray): void {
    const { tool } = this;
    this.attempt(() => {
      const result = tool?.click(ray);
      if (!tool?.repeats) this.tool = null;
      return result;
    });
  }

  notify(notice: string): void {
    this.onNoticeObservable.notifyObservers(notice);
  }

  select(subject: Entity | Node): void {
    // The explorer can only reveal what is already in its tree.
    this.tree.update();
    this.selection.selectedEntity = subject instanceof Node ? subject : this.tree.itemOf(subject);
  }

  /** Runs an edit that has no row to show an error in, and raises a notice if it throws or rejects. */
  attempt(edit: () => unknown): void {
    const refuse = (error: unknown): void => this.notify(reasonOf(error));
    // A move in the Inspector's tree came first, so it must be in the history first.
    this.noticeTreeMove();
    try {
      const result = edit();
      if (result instanceof Promise) result.then(() => this.changed(), refuse);
    } catch (error) {
      refuse(error);
    }
  }

  /** Has the panels read everything again. Reading rebuilds the level, so it waits for a run of edits to end. */
  changed(): void {
    if (this.isRefreshDue) return;
    this.isRefreshDue = true;
    queueMicrotask(() => {
      if (this.isRefreshDue) this.refresh();
    });
  }

  dispose(): void {
    this.noticeTreeMove();
    this.stopListening();
    this.isRefreshDue = false;
    const { baking, merging, splitting, auditing, finding } = this.editor;
    for (const { task } of [baking, merging, splitting, auditing, finding]) task.cancel();
    finding.forget();
    this.handles.dispose();
    this.highlight.dispose();
    this.layer.dispose();
    this.overlay.dispose();
    if (this.selected || this.selection.selectedEntity === this.startItem)
      this.selection.selectedEntity = null;
  }

  get selected(): Entity | null {
    const { selectedEntity } = this.selection;
    return this.tree.owns(selectedEntity) ? selectedEntity.entity : null;
  }

  private showSelection(): void {
    this.handles.select(this.selected);
    this.highlight.select(this.selected);
    if (this.tool?.subject && this.tool.subject !== this.selected) this.tool = null;
    this.noticeTreeMove();
    this.changed();
  }

  private noticeTreeMove(): void {
    try {
      this.treeMoves.check(this.selection.selectedEntity);
    } catch (error) {
      this.notify(reasonOf(error));
    }
  }

  private refresh(): void {
    this.isRefreshDue = false;
    this.revision = this.manager.revision;
    this.tree.update();
    if (this.selected && !this.tree.has(this.selected)) this.selection.selectedEntity = null;
    this.onChangedObservable.notifyObservers();
  }

  private tick(): void {
    this.noticeTreeMove();
    this.treeMoves.remember();
    // The app may change the level too.
    if (this.revision !== this.manager.revision) this.refresh();
    this.marks.update();
    this.onTickObservable.notifyObservers();
  }
}
