import type { OrbitView } from "../stage/orbit-view.js";
import { append, find } from "./dom.js";

/** Shows a button for each storey of an orbit view, and one for the whole building. */
export class StoreyChooser {
  private readonly bar = find("#storeys");
  private view: OrbitView | null = null;

  show(view: OrbitView | null): void {
    if (view === this.view) return;
    this.view = view;
    this.bar.hidden = !view?.storeys.length;
    this.bar.replaceChildren();
    if (!view) return;
    append(this.bar, "span", "Storey");
    const choices = [...view.storeys, null];
    const buttons = choices.map((storey, index) =>
      Object.assign(append(this.bar, "button", storey ? String(index + 1) : "All"), {
        title: storey ? `Hide all that is above storey ${index + 1}.` : "Show the whole building.",
        onclick: () => {
          view.showUpTo(storey);
          mark();
        },
      }),
    );
    const mark = (): void =>
      buttons.forEach((button, index) => (button.ariaPressed = String(choices[index] === view.topStorey)));
    mark();
  }
}
