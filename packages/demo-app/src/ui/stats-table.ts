import type { FrameCost } from "../stage/stage.js";
import { append, find } from "./dom.js";

interface Sample extends FrameCost {
  /** The time since the frame before, which paces the refreshing of the table. */
  readonly intervalMs: number;
}

type Mean = (figure: keyof Sample) => number;

const whole = (value: number): string => Math.round(value).toLocaleString("en");
const ROWS: Record<string, (mean: Mean) => string> = {
  "Draw calls": (mean) => whole(mean("drawCalls")),
  Meshes: (mean) => whole(mean("meshes")),
  "Frame, CPU ms": (mean) => mean("renderMs").toFixed(1),
};
const REFRESH_MS = 250;

/** The cost of a frame with culling on and off. The column that is not live keeps its last figures. */
export class StatsTable {
  private readonly rows = Object.entries(ROWS).map(([label, format]) => {
    const row = append(find("#stats tbody"), "tr");
    append(row, "th", label);
    return { format, on: append(row, "td", "–"), off: append(row, "td", "–") };
  });
  private samples: Sample[] = [];
  private culling = true;

  record(sample: Sample, culling: boolean): void {
    if (culling !== this.culling) this.samples = [];
    this.culling = culling;
    this.samples.push(sample);
    const total: Mean = (figure) => this.samples.reduce((sum, each) => sum + each[figure], 0);
    if (total("intervalMs") < REFRESH_MS) return;

    for (const { format, on, off } of this.rows) {
      (culling ? on : off).textContent = format((figure) => total(figure) / this.samples.length);
      on.classList.toggle("live", culling);
      off.classList.toggle("live", !culling);
    }
    this.samples = [];
  }

  clear(): void {
    this.samples = [];
    for (const { on, off } of this.rows) on.textContent = off.textContent = "–";
  }
}
