import type { Portal, RoomManager } from "@babylon-portals/core";
import { DebugOverlay } from "@babylon-portals/core/debug";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { Node } from "@babylonjs/core/node.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IGizmoService, ISelectionService } from "@babylonjs/inspector";
import { LevelEditor, type Entity } from "./editing/level-editor.js";
import { LevelTree } from "./explorer/level-tree.js";
import { Marks } from "./explorer/marks.js";
import type { PortalsServiceOptions } from "./public-types.js";
import { reasonOf } from "./reason.js";
import { LevelFiles } from "./shell/level-files.js";
import { Handles } from "./view/handles.js";
import { Highlight } from "./view/highlight.js";

/** How often the panels read camera-dependent state. Every frame would cost more than the culling does. */
const TICK_MS = 250;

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

  private readonly layer: IDisposable;
  private readonly highlight: Highlight;
  private fit: { readonly portal: Portal | null } | null = null;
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
    this.files = new LevelFiles(this.editor, options);
    this.tree = new LevelTree(manager);
    this.marks = new Marks(manager);
    this.overlay = new DebugOverlay(manager, { occluders: true });
    // Layers are drawn in the order that they are made, and the handles belong on top.
    const layer = gizmos.getUtilityLayer(manager.scene, "babylon-portals");
    this.layer = layer;
    const layerScene = layer.value.utilityLayerScene;
    this.highlight = new Highlight(this.editor, layerScene, () => this.marks.cameraRoom);
    this.handles = new Handles(this.editor, layerScene, (edit) => this.attempt(edit));
    this.revision = manager.revision;

    const observers = [
      this.editor.history.onChangedObservable.add(() => this.changed()),
      this.handles.onPointSelectedObservable.add(() => this.changed()),
      selection.onSelectedEntityChanged.add(() => this.showSelection()),
      manager.onDiagnosticObservable.add(() => this.marks.forgetDiagnostics()),
    ];
    const timer = setInterval(() => this.tick(), TICK_MS);
    this.stopListening = () => {
      clearInterval(timer);
      for (const observer of observers) observer.remove();
    };
  }

  /** Set while the next click in the view is to fit this portal, or with null any, to an opening. */
  get fitting(): { readonly portal: Portal | null } | null {
    return this.fit;
  }
  set fitting(fit: { readonly portal: Portal | null } | null) {
    this.fit = fit;
    if (fit) this.onNoticeObservable.notifyObservers("Click through a doorway or a window. Esc cancels.");
    this.changed();
  }

  select(subject: Entity | Node): void {
    // The explorer can only reveal what is already in its tree.
    this.tree.update();
    this.selection.selectedEntity = subject instanceof Node ? subject : this.tree.itemOf(subject);
  }

  /** Runs an edit that has no row to show an error in, and raises a notice if it throws. */
  attempt(edit: () => void): void {
    try {
      edit();
    } catch (error) {
      this.onNoticeObservable.notifyObservers(reasonOf(error));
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
    this.stopListening();
    this.isRefreshDue = false;
    const { baking, merging, splitting, auditing } = this.editor;
    for (const { task } of [baking, merging, splitting, auditing]) task.cancel();
    this.handles.dispose();
    this.highlight.dispose();
    this.layer.dispose();
    this.overlay.dispose();
    if (this.selected) this.selection.selectedEntity = null;
  }

  get selected(): Entity | null {
    const { selectedEntity } = this.selection;
    return this.tree.owns(selectedEntity) ? selectedEntity.entity : null;
  }

  private showSelection(): void {
    this.handles.select(this.selected);
    this.highlight.select(this.selected);
    if (this.fit?.portal) this.fitting = null;
    this.changed();
  }

  private refresh(): void {
    this.isRefreshDue = false;
    this.revision = this.manager.revision;
    this.tree.update();
    if (this.selected && !this.tree.has(this.selected)) this.selection.selectedEntity = null;
    this.onChangedObservable.notifyObservers();
  }

  private tick(): void {
    // The app may change the level too.
    if (this.revision !== this.manager.revision) this.refresh();
    this.marks.update();
    this.onTickObservable.notifyObservers();
  }
}
