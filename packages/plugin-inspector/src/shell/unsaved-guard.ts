import type { LevelEditor } from "../editing/level-editor.js";

const guarded = new WeakSet<LevelEditor>();

/** Has the browser ask before the page is left with unsaved edits. Edits outlive the Inspector, so this lasts as long as the scene. */
export function guardUnsavedEdits(editor: LevelEditor): void {
  if (guarded.has(editor)) return;
  guarded.add(editor);
  const ask = (event: BeforeUnloadEvent): void => {
    if (editor.history.hasUnsavedEdits) event.preventDefault();
  };
  addEventListener("beforeunload", ask);
  editor.manager.scene.onDisposeObservable.addOnce(() => removeEventListener("beforeunload", ask));
}
