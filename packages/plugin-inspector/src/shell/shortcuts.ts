import type { IDisposable } from "@babylonjs/core/scene.js";
import type { Session } from "../session.js";

const TEXT_FIELDS = "textarea, [contenteditable], input:not([type=checkbox], [type=range], [type=file])";

/** Undo, redo, save and cancel, on their usual keys. */
export function listenForShortcuts(session: Session): IDisposable {
  const { history } = session.editor;

  const actionOf = (event: KeyboardEvent): (() => unknown) | null => {
    if (event.key === "Escape" && session.tool) return () => (session.tool = null);
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return null;
    const key = event.key.toLowerCase();
    const [target] = event.composedPath();
    const field = target instanceof HTMLElement && target.matches(TEXT_FIELDS) ? target : null;
    if (key === "s") {
      return () => {
        // Leaving a field commits what was typed in it.
        field?.blur();
        return session.files.save();
      };
    }
    // A field has an undo of its own, for typing.
    if (field) return null;
    if (key === "y" || (key === "z" && event.shiftKey)) return () => history.redo();
    return key === "z" ? () => history.undo() : null;
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    session.attempt(action);
  };
  // The Inspector's controls stop keys from bubbling.
  addEventListener("keydown", onKeyDown, true);
  return { dispose: () => removeEventListener("keydown", onKeyDown, true) };
}
