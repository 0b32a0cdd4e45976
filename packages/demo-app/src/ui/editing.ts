import { find } from "./dom.js";

/** Clears the page's own panels out of the Inspector's way, or brings them back. */
export function showEditing(editing: boolean): void {
  for (const selector of [".left", ".right", "#bottom"]) find(selector).hidden = editing;
  find("#editing").hidden = !editing;
}
