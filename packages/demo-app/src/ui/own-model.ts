import { saveLevel } from "@babylon-portals/core";
import type { Stage } from "../stage/stage.js";
import { find } from "./dom.js";
import { showFailure } from "./notices.js";

/** The browser needs the address until the download has started, and does not say when that is. */
const DOWNLOAD_MS = 60_000;

/** Says what was done to the user's own model, and offers it as a download. It hides itself for the demo's scenes. */
export function showOwnModel({ manager, level: { summary, bytes } }: Stage, fileName: string): void {
  find("#own-model").hidden = !summary;
  find("#own-model p").textContent = summary ?? "";
  find("#download").onclick = () => {
    try {
      const href = URL.createObjectURL(new Blob([saveLevel(manager, bytes!)]));
      Object.assign(document.createElement("a"), { href, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
    } catch (error) {
      showFailure("Could not save the model.", error);
    }
  };
}
