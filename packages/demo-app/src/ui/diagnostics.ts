import type { Diagnostic } from "@babylon-portals/core";
import { append, counted, find } from "./dom.js";
import { smallScreen } from "./folding.js";

const SEVERITIES = [
  ["error", "error"],
  ["warning", "warning"],
  ["info", "note"],
] as const;
/** A broken export can have a fault on every node, and the page should stay usable. */
const MOST_LISTED = 300;

/** Lists a level's diagnostics, worst first. A clean level gets a card only if `evenIfClean`. */
export function showDiagnostics(diagnostics: readonly Diagnostic[], evenIfClean: boolean): void {
  const groups = SEVERITIES.map(([severity, noun]) => ({
    noun,
    members: diagnostics.filter((each) => each.severity === severity),
  })).filter(({ members }) => members.length > 0);
  const card = find<HTMLDetailsElement>("#diagnostics");
  card.hidden = groups.length === 0 && !evenIfClean;
  card.open = !smallScreen.matches;
  find("#diagnostics summary").textContent =
    groups.map(({ noun, members }) => counted(members.length, noun)).join(", ") || "No faults found";

  const list = find("#diagnostics ul");
  list.replaceChildren();
  for (const { severity, code, message, node } of groups
    .flatMap(({ members }) => members)
    .slice(0, MOST_LISTED)) {
    const item = append(list, "li");
    item.className = severity;
    if (node) append(item, "strong", node.name);
    append(item, "p", message);
    append(item, "code", code);
  }
  if (diagnostics.length > MOST_LISTED) append(list, "li", `And ${diagnostics.length - MOST_LISTED} more.`);
}
