import type { LevelBuilder } from "../stage/level.js";
import { loadGallery } from "./gallery.js";
import { loadManor } from "./manor.js";

export interface DemoScene {
  /** Its name in the address, as in `?scene=hills`. */
  readonly id: string;
  readonly title: string;
  /** Its button's tooltip. */
  readonly help: string;
  readonly build: LevelBuilder;
}

/** The scenes in the chooser. The first is the default. */
export const SCENES: readonly DemoScene[] = [
  {
    id: "manor",
    title: "Manor",
    help: "96 named rooms, with doors that close their portals.",
    build: (scene, onProgress) => loadManor(scene, onProgress, false),
  },
  {
    id: "evening",
    title: "Evening",
    help: "The manor, with a lamp and a shadow map in each room.",
    build: (scene, onProgress) => loadManor(scene, onProgress, true),
  },
  {
    id: "hills",
    title: "Hills",
    help: "Open land with no rooms. The ground hides what is behind it.",
    build: async (scene, onProgress) => (await import("../hills/hills.js")).buildHills(scene, onProgress),
  },
  { id: "gallery", title: "Gallery", help: "Three rooms that are lit by one lightmap.", build: loadGallery },
];
