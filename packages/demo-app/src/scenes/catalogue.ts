import type { LevelBuilder } from "../stage/level.js";
import { loadGallery } from "./gallery.js";
import { loadManor } from "./manor.js";

export interface DemoScene {
  /** Its name in the address, as in `?scene=hills`. */
  readonly id: string;
  readonly title: string;
  readonly build: LevelBuilder;
}

/** The scenes in the chooser. The first is the default. */
export const SCENES: readonly DemoScene[] = [
  { id: "manor", title: "Manor", build: (scene, onProgress) => loadManor(scene, onProgress, false) },
  { id: "evening", title: "Evening", build: (scene, onProgress) => loadManor(scene, onProgress, true) },
  {
    id: "hills",
    title: "Hills",
    build: async (scene, onProgress) => (await import("../hills/hills.js")).buildHills(scene, onProgress),
  },
  { id: "gallery", title: "Gallery", build: loadGallery },
];
