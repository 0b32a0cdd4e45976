import { SCENES, type DemoScene } from "../scenes/catalogue.js";
import { append, find } from "./dom.js";

/** A button for each scene. Buttons, unlike a list box, leave the arrow keys to the walker. */
export class SceneChooser {
  private readonly buttons = new Map<DemoScene, HTMLButtonElement>();

  constructor(choose: (scene: DemoScene) => void) {
    for (const scene of SCENES) {
      const button = append(find("#scenes"), "button", scene.title);
      button.title = scene.help;
      button.addEventListener("click", () => button.ariaPressed !== "true" && choose(scene));
      this.buttons.set(scene, button);
    }
  }

  /** Marks the scene on show, if it is not a dropped file, and names it in the address for a reload or a link. */
  show(current: DemoScene | null): void {
    for (const [scene, button] of this.buttons) button.ariaPressed = String(scene === current);
    const address = new URL(location.href);
    if (current && current !== SCENES[0]) address.searchParams.set("scene", current.id);
    else address.searchParams.delete("scene");
    history.replaceState(null, "", address);
  }
}
