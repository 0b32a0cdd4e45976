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
    available: ({ manager }) => !manager.options.confineLights,
  },
  {
    id: "merge",
    key: "m",
    read: ({ merger }) => merger.isOn,
    write: ({ merger }, on) =>
      void merger.switch(on).catch((error: unknown) => showFailure("Could not merge.", error)),
    available: ({ manager, orbiting }) => manager.rooms.length > 0 && !orbiting,
  },
  {
    id: "tour",
    key: "t",
    read: ({ pilot }) => pilot.touring,
    write: ({ pilot }, on) => (pilot.touring = on),
    available: ({ pilot }) => pilot.tour !== null && !pilot.detached,
  },
  { id: "orbit", key: "o", read: (stage) => stage.orbiting, write: (stage, on) => (stage.orbiting = on) },
  { id: "freeze", key: "f", read: (stage) => stage.frozen, write: (stage, on) => (stage.frozen = on) },
];

const OVERLAY_HELP = {
  hulls: "Outline each room.",
  portals: "Fill each door and window that joins two rooms.",
  views: "Show what the camera sees through each portal.",
  sprawl: "Mark the meshes that reach into a second room.",
  margins: "Show how far a mesh may reach through each portal.",
  overlaps: "Show where two rooms overlap.",
  lights: "Show how far each lamp reaches.",
  occluders: "Outline the occluders that were placed by hand.",
};
export const OVERLAYS = Object.keys(OVERLAY_HELP) as (keyof typeof OVERLAY_HELP)[];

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
    button.title = OVERLAY_HELP[layer];
    button.addEventListener("click", () => {
      if (this.stage) this.stage.overlay[layer] = !this.stage.overlay[layer];
    });
    this.refreshers.push(({ overlay }) => {
      const pressed = String(overlay[layer]);
      if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
    });
  }
}
