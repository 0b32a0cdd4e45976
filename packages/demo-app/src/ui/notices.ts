import type { LoadStep } from "../stage/level.js";
import { find } from "./dom.js";

const STEP_LABELS: Record<LoadStep | "editor", string> = {
  download: "Reading the file",
  parse: "Building meshes",
  convert: "Reading rooms and portals",
  find: "Finding rooms, doors and windows",
  bake: "Baking occluders",
  shaders: "Compiling shaders",
  editor: "Loading the editor",
};

export function showProgress(step: keyof typeof STEP_LABELS, fraction: number, skip?: () => void): void {
  find("#failure").hidden = true;
  find("#loading").hidden = false;
  find("#loading p").textContent = STEP_LABELS[step];
  find<HTMLProgressElement>("#loading progress").value = fraction;
  Object.assign(find("#skip"), { hidden: !skip, onclick: skip ?? null });
}

export function hideProgress(): void {
  find("#loading").hidden = true;
}

export function showFailure(summary: string, error: unknown): void {
  hideProgress();
  find("#failure").hidden = false;
  find("#failure p").textContent = `${summary} ${error instanceof Error ? error.message : String(error)}`;
  find("#failure button").onclick = () => (find("#failure").hidden = true);
}
