import type { InspectorHandle } from "@babylon-portals/inspector";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Input } from "./movement/input.js";
import type { DemoScene } from "./scenes/catalogue.js";
import { builderOf } from "./scenes/dropped-file.js";
import { Stage } from "./stage/stage.js";
import { BakeOffer } from "./ui/bake-offer.js";
import { showDiagnostics } from "./ui/diagnostics.js";
import { counted, find } from "./ui/dom.js";
import { showEditing } from "./ui/editing.js";
import { hideProgress, showFailure, showProgress } from "./ui/notices.js";
import { showOverview, type Overview } from "./ui/overview.js";
import { SceneChooser } from "./ui/scene-chooser.js";
import { StatsTable } from "./ui/stats-table.js";
import { Switches } from "./ui/switches.js";

/** After a stall, such as a hidden tab, the camera carries on from where it was instead of leaping. */
const LONGEST_FRAME_SECONDS = 0.25;

/** Joins the level on show to the page's panels, and swaps it for another on request. */
export class Demo {
  stage: Stage | null = null;
  private editor: InspectorHandle | null = null;
  private fileName = "";
  private isUsersOwn = false;
  private overview: Overview | null = null;
  private loading = Promise.resolve();
  private readonly input: Input;
  private readonly stats = new StatsTable();
  private readonly switches = new Switches();
  private readonly chooser = new SceneChooser((scene) => void this.open(scene));
  private readonly bakeOffer = new BakeOffer(() => this.listDiagnostics());

  constructor(
    readonly engine: AbstractEngine,
    canvas: HTMLCanvasElement,
  ) {
    this.input = new Input(canvas);
  }

  /** Loads a level and shows it. If it fails, says why and keeps the current one. Requests take turns. */
  open(source: DemoScene | File): Promise<void> {
    const isFile = source instanceof File;
    const title = isFile ? source.name : source.title;
    this.loading = this.loading.then(async () => {
      try {
        showProgress("download", 0);
        const stage = await Stage.load(this.engine, isFile ? builderOf(source) : source.build, showProgress);
        await this.editor?.dispose();
        this.fileName = isFile ? source.name : `${source.id}.glb`;
        this.isUsersOwn = isFile;
        this.show(stage, title);
        this.chooser.show(isFile ? null : source);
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
    this.stats.record({ ...this.stage.render(), intervalMs }, this.stage.manager.active);
    this.switches.show(this.stage);
    this.overview?.draw(intervalMs);
  }

  private async startEditing(stage: Stage): Promise<void> {
    this.bakeOffer.cancel();
    showProgress("editor", 0.5);
    const { openEditor } = await import("./editor/editor.js");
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
    this.describe(stage);
    this.stats.clear();
    this.switches.show(stage);
    const { manager, scene } = stage;
    const meshes = scene.meshes.filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0);
    find("#level-summary").textContent = [
      title,
      counted(manager.rooms.length, "room"),
      counted(meshes.length, "mesh", "meshes"),
    ].join(" · ");
  }

  private describe(stage: Stage): void {
    this.overview = showOverview(stage);
    this.bakeOffer.show(stage.manager);
    this.listDiagnostics();
  }

  private listDiagnostics(): void {
    showDiagnostics(this.stage?.manager.diagnostics ?? [], this.isUsersOwn);
  }
}
