import type { Sample } from "../stage/comparison.js";
import type { Stage } from "../stage/stage.js";
import { append, find } from "./dom.js";

type Mean = (figure: Exclude<keyof Sample, "culling">) => number;

const whole = (value: number): string => Math.round(value).toLocaleString("en");
const short = (value: number): string => (value < 100 ? value.toFixed(1) : whole(value));
const ROWS: Record<string, { help: string; format: (mean: Mean) => string }> = {
  "Frames a second": {
    help: "Your screen's refresh rate is the most that this can be.",
    format: (mean) => short(1000 / mean("intervalMs")),
  },
  "Frame, CPU ms": {
    help: "The time in scene.render(), with culling.",
    format: (mean) => short(mean("renderMs")),
  },
  "Draw calls": { help: "Requests to the GPU in one frame.", format: (mean) => whole(mean("drawCalls")) },
  Meshes: { help: "The meshes that Babylon draws.", format: (mean) => whole(mean("meshes")) },
};
const REFRESH_MS = 250;
const METHOD = "The grey column is measured too, every few seconds.";

/** The cost of a frame with culling on and off. */
export class StatsTable {
  private readonly rows = Object.entries(ROWS).map(([label, { help, format }]) => {
    const row = Object.assign(append(find("#stats tbody"), "tr"), { title: help });
    append(row, "th", label);
    return { format, on: append(row, "td", "–"), off: append(row, "td", "–") };
  });
  private readonly note = find("#stats-note");
  private samples: Sample[] = [];

  /** A sample of the setting that is in use joins a mean. One of the other setting is shown at once. */
  record(sample: Sample, { manager, whyNoComparison }: Stage): void {
    const { active } = manager;
    if (sample.culling !== active) return this.fill([sample]);
    this.samples = [...this.samples.filter(({ culling }) => culling === active), sample];
    if (this.samples.reduce((sum, { intervalMs }) => sum + intervalMs, 0) < REFRESH_MS) return;
    this.fill(this.samples.splice(0));
    this.note.textContent = whyNoComparison ?? METHOD;
    for (const { on, off } of this.rows) {
      on.classList.toggle("live", active);
      off.classList.toggle("live", !active);
      if (whyNoComparison) (active ? off : on).textContent = "–";
    }
  }

  clear(): void {
    this.samples = [];
    for (const { on, off } of this.rows) on.textContent = off.textContent = "–";
  }

  private fill(samples: readonly Sample[]): void {
    const mean: Mean = (figure) => samples.reduce((sum, each) => sum + each[figure], 0) / samples.length;
    for (const { format, on, off } of this.rows) (samples[0].culling ? on : off).textContent = format(mean);
  }
}
