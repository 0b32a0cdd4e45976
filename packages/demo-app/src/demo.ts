import type { InspectorHandle } from "@babylon-portals/inspector";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Input } from "./movement/input.js";
import type { DemoScene } from "./scenes/catalogue.js";
import { builderOf } from "./scenes/dropped-file.js";
import { gatherModel, type ChosenFiles } from "./scenes/gather-model.js";
import { Comparison } from "./stage/comparison.js";
import { Stage } from "./stage/stage.js";
import { showDiagnostics } from "./ui/diagnostics.js";
import { counted, find } from "./ui/dom.js";
import { showEditing } from "./ui/editing.js";
import { hideProgress, showFailure, showProgress } from "./ui/notices.js";
import { showOverview, type Overview } from "./ui/overview.js";
import { showOwnModel } from "./ui/own-model.js";
import { SceneChooser } from "./ui/scene-chooser.js";
import { StatsTable } from "./ui/stats-table.js";
import { StoreyChooser } from "./ui/storey-chooser.js";
import { Switches } from "./ui/switches.js";

/** After a stall, such as a hidden tab, the camera carries on from where it was instead of leaping. */
const LONGEST_FRAME_SECONDS = 0.25;

/** Joins the level on show to the page's panels, and swaps it for another on request. */
export class Demo {
  stage: Stage | null = null;
  private editor: InspectorHandle | null = null;
  private hasUnsavedEdits = (): boolean => false;
  private fileName = "";
  private comparison: Comparison | null = null;
  private overview: Overview | null = null;
  private loading = Promise.resolve();
  private readonly input: Input;
  private readonly stats = new StatsTable();
  private readonly switches = new Switches();
  private readonly chooser = new SceneChooser((scene) => void this.open(scene));
  private readonly storeys = new StoreyChooser();

  constructor(
    readonly engine: AbstractEngine,
    canvas: HTMLCanvasElement,
  ) {
    this.input = new Input(canvas, find("#stick"));
    for (const panel of ["#controls", "#storeys"])
      find(panel).addEventListener("click", () => this.comparison?.trySoon());
  }

  /** Loads a level and shows it. If it fails, says why and keeps the current one. Requests take turns. */
  open(source: DemoScene | ChosenFiles): Promise<void> {
    const scene = "build" in source ? source : null;
    const paths = "build" in source ? [] : [...source.keys()];
    const title = scene?.title ?? (paths.length === 1 ? paths[0] : `these ${paths.length} files`);
    this.loading = this.loading.then(async () => {
      if (
        this.hasUnsavedEdits() &&
        !confirm(`${this.fileName} has unsaved edits. Discard them, and open ${title}?`)
      )
        return;
      try {
        showProgress("download", 0);
        const file = "build" in source ? null : await gatherModel(source);
        // While the Inspector is open, it has each file that loads checked by a script from Babylon's server.
        await this.editor?.dispose();
        const stage = await Stage.load(this.engine, file ? builderOf(file) : scene!.build, showProgress);
        this.fileName = file?.name ?? `${scene!.id}.glb`;
        this.show(stage, file?.name ?? title);
        this.chooser.show(scene);
        hideProgress();
      } catch (error) {
        showFailure(`Could not open ${title}.`, error);
      }
    });
    return this.loading;
  }

  /** Opens the level editor or closes it. It waits its turn behind any level that is loading. */
  setEditing(editing: boolean): Promise<void> {
    this.loading = this.loading.then(async () => {
      try {
        if (!editing) await this.editor?.dispose();
        else if (this.stage && !this.editor) await this.startEditing(this.stage);
      } catch (error) {
        showFailure(`Could not ${editing ? "open" : "close"} the editor.`, error);
      }
    });
    return this.loading;
  }

  frame(intervalMs: number): void {
    if (!this.stage) return;
    const seconds = Math.min(intervalMs / 1000, LONGEST_FRAME_SECONDS);
    this.stage.pilot.update(this.input.take(seconds), seconds);
    if (this.editor) {
      this.stage.render();
      return;
    }
    this.stage.animate(seconds);
    this.comparison?.drawFrame(intervalMs);
    this.switches.show(this.stage);
    this.storeys.show(this.stage.orbitView);
    this.overview?.draw(intervalMs);
  }

  private async startEditing(stage: Stage): Promise<void> {
    showProgress("editor", 0.5);
    const { hasUnsavedEdits, openEditor } = await import("./editor/editor.js");
    this.hasUnsavedEdits = () => hasUnsavedEdits(stage.manager);
    this.editor = openEditor(stage, this.input, this.fileName);
    this.editor.onDisposed.add(() => {
      this.editor = null;
      // Rooms and occluders may have come, gone or changed shape.
      this.describe(stage);
      showEditing(false);
    });
    showEditing(true);
    hideProgress();
  }

  private show(stage: Stage, title: string): void {
    this.stage?.dispose();
    this.stage = stage;
    this.hasUnsavedEdits = () => false;
    this.describe(stage);
    this.stats.clear();
    this.comparison = new Comparison(stage, (sample) => this.stats.record(sample, stage));
    showOwnModel(stage, this.fileName);
    this.switches.show(stage);
    find("#level-name").textContent = title;
  }

  private describe(stage: Stage): void {
    const { manager, scene, level } = stage;
    const meshes = scene.meshes.filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0);
    const counts = [counted(manager.rooms.length, "room"), counted(meshes.length, "mesh", "meshes")];
    find("#level-counts").textContent = ["", ...counts].join(" · ");
    this.overview = showOverview(stage);
    showDiagnostics(manager.diagnostics, level.summary !== undefined);
  }
}
