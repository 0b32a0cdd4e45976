import { Button, useToast } from "@babylonjs/inspector";
import {
  ArrowRedoRegular,
  ArrowUndoRegular,
  DismissRegular,
  SaveFilled,
  SaveRegular,
} from "@fluentui/react-icons";
import { useEffect, type ReactElement } from "react";
import { useChanges } from "../rows/hooks.js";
import type { Session } from "../session.js";

/** Undo, redo, save, and what the tool in use waits for. Being always on show, it also raises the session's notices. */
export function Toolbar({ session }: { session: Session }): ReactElement {
  useChanges(session);
  const { showToast } = useToast();
  useEffect(() => {
    const observer = session.onNoticeObservable.add((notice) => showToast(notice));
    return () => observer.remove();
  }, [session, showToast]);

  const { history } = session.editor;
  const { undoLabel, redoLabel, hasUnsavedEdits } = history;
  return (
    <div style={{ display: "flex" }}>
      <Button
        appearance="subtle"
        icon={ArrowUndoRegular}
        title={undoLabel ? `Undo: ${undoLabel} (Ctrl+Z)` : "Undo"}
        disabled={!undoLabel}
        onClick={() => session.attempt(() => history.undo())}
      />
      <Button
        appearance="subtle"
        icon={ArrowRedoRegular}
        title={redoLabel ? `Redo: ${redoLabel} (Ctrl+Y)` : "Redo"}
        disabled={!redoLabel}
        onClick={() => session.attempt(() => history.redo())}
      />
      <Button
        appearance="subtle"
        icon={hasUnsavedEdits ? SaveFilled : SaveRegular}
        label={hasUnsavedEdits ? "Unsaved edits" : undefined}
        title="Save the level (Ctrl+S)"
        onClick={() => session.attempt(() => session.files.save())}
      />
      {session.tool && (
        <Button
          appearance="primary"
          icon={DismissRegular}
          label={session.tool.hint}
          title={`End ${session.tool.name} (Esc)`}
          onClick={() => (session.tool = null)}
        />
      )}
    </div>
  );
}
