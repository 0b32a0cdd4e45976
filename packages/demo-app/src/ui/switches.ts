import type { Stage } from "../stage/stage.js";
import { append, find } from "./dom.js";
import { showFailure } from "./notices.js";

interface Switch {
  readonly id: string;
  readonly key: string;
  readonly read: (stage: Stage) => boolean;
  readonly write: (stage: Stage, on: boolean) => void;
  readonly available?: (stage: Stage) => boolean;
}

const SWITCHES: readonly Switch[] = [
  {
    id: "culling",
    key: "c",
    read: ({ manager }) => manager.active,
    write: ({ manager }, on) => (manager.active = on),
    // Unculled, the lamps would take hundreds of thousands of draws a frame.
    available: ({ manager }) => !manager.options.confineLights,
  },
  {
    id: "merge",
    key: "m",
    read: ({ merger }) => merger.isOn,
    write: ({ merger }, on) =>
      void merger.switch(on).catch((error: unknown) => showFailure("Could not merge.", error)),
    available: ({ manager }) => manager.rooms.length > 0,
  },
  {
    id: "tour",
    key: "t",
    read: ({ pilot }) => pilot.touring,
    write: ({ pilot }, on) => (pilot.touring = on),
    available: ({ pilot }) => pilot.tour !== null && !pilot.detached,
  },
  { id: "freeze", key: "f", read: (stage) => stage.frozen, write: (stage, on) => (stage.frozen = on) },
];

export const OVERLAYS = [
  "hulls",
  "portals",
  "views",
  "sprawl",
  "margins",
  "overlaps",
  "lights",
  "occluders",
] as const;

/** The panel's controls. They hold no state: each writes to the stage, and shows what the stage says. */
export class Switches {
  private readonly refreshers: ((stage: Stage) => void)[] = [];
  private stage: Stage | null = null;

  constructor() {
    for (const each of SWITCHES) this.bindSwitch(each);
    for (const layer of OVERLAYS) this.addOverlayButton(layer);
  }

  show(stage: Stage): void {
    this.stage = stage;
    for (const refresh of this.refreshers) refresh(stage);
  }

  private bindSwitch({ id, key, read, write, available }: Switch): void {
    const box = find<HTMLInputElement>(`#${id}`);
    box.addEventListener("change", () => this.stage && write(this.stage, box.checked));
    addEventListener("keydown", (event) => {
      if (
        event.key.toLowerCase() === key &&
        !box.closest("[hidden]") &&
        !(event.repeat || event.ctrlKey || event.metaKey || event.altKey)
      )
        box.click();
    });
    this.refreshers.push((stage) => {
      box.checked = read(stage);
      box.disabled = available?.(stage) === false;
    });
  }

  private addOverlayButton(layer: (typeof OVERLAYS)[number]): void {
    const button = append(find("#overlays"), "button", layer);
    button.addEventListener("click", () => {
      if (this.stage) this.stage.overlay[layer] = !this.stage.overlay[layer];
    });
    this.refreshers.push(({ overlay }) => {
      const pressed = String(overlay[layer]);
      if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
    });
  }
}
