import type { AppliedEdits, NodeEdit } from "@babylon-portals/core/edit";
import { Button, UploadButton } from "@babylonjs/inspector";
import { MessageBar, MessageBarBody } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { useRefusal } from "../rows/edit-row.js";
import { LongList } from "../rows/long-list.js";
import { Note } from "../rows/note.js";
import { useRowStyles } from "../rows/styles.js";
import type { Session } from "../session.js";

const pathOf = ({ path }: NodeEdit): string =>
  path.map((step) => (typeof step === "string" ? step : `${step[0]} [${step[1]}]`)).join(" / ");

export function SavingRows({ session }: { session: Session }): ReactElement {
  const styles = useRowStyles();
  const { files, editor } = session;
  const { attempt, reason } = useRefusal(session);
  const [applied, setApplied] = useState<AppliedEdits | null>(null);
  const { hasUnsavedEdits } = editor.history;
  const apply = async (file: File): Promise<void> => {
    setApplied(null);
    setApplied(editor.applyEdits(new Uint8Array(await file.arrayBuffer())));
  };
  return (
    <div role="group" aria-label="Saving">
      <div className={styles.buttons}>
        {files.hasOriginal ? (
          <Button
            label="Save Level"
            title="Download the level's file with the edits in it."
            appearance={hasUnsavedEdits ? "primary" : "secondary"}
            onClick={() => attempt(() => files.save())}
          />
        ) : (
          <UploadButton
            label="Save Into"
            title="Choose the file that the level was loaded from, and download it with the edits in it."
            accept=".glb,.gltf"
            onUpload={([file]) => attempt(() => files.saveInto(file))}
          />
        )}
        <Button
          label="Export Edits"
          title="Download the edits alone, to apply to a new export of the level."
          onClick={() => attempt(() => files.exportEdits())}
        />
        <UploadButton
          label="Apply Edits"
          title="Apply a file of exported edits."
          accept=".json"
          onUpload={([file]) => attempt(() => apply(file))}
        />
      </div>
      {reason}
      <Note text={hasUnsavedEdits ? "There are unsaved edits." : "No unsaved edits."} />
      {applied && <AppliedReport {...applied} />}
    </div>
  );
}

function AppliedReport({ nodes, unmatched }: AppliedEdits): ReactElement {
  return (
    <MessageBar layout="multiline" intent={unmatched.length > 0 ? "warning" : "success"}>
      <MessageBarBody>
        Edited {nodes.length} {nodes.length === 1 ? "node" : "nodes"}.
        {unmatched.length > 0 && (
          <>
            {" "}
            These entries match no node, and are kept for the next export:
            <LongList items={unmatched} render={(edit) => <Note text={pathOf(edit)} />} />
          </>
        )}
      </MessageBarBody>
    </MessageBar>
  );
}
