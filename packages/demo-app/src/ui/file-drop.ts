import { find } from "./dom.js";

/** Calls back with each file that is dropped on the page or chosen with the button. */
export function onFileChosen(open: (file: File) => void): void {
  const picker = find<HTMLInputElement>("#file");
  find("#open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    // Or choosing the same file again, after mending it, would raise no event.
    picker.value = "";
    if (file) open(file);
  });

  const veil = find("#drop-target");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", () => (veil.hidden = true));
  addEventListener("drop", (event) => {
    event.preventDefault();
    veil.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (file) open(file);
  });
}
