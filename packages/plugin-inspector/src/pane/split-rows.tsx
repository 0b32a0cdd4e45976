import { TextPropertyLine } from "@babylonjs/inspector";
import { Link, ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { ActionRow } from "../rows/edit-row.js";
import { useLiveValue } from "../rows/hooks.js";
import { LongList } from "../rows/long-list.js";
import type { Session } from "../session.js";

export function SplitRows({ session }: { session: Session }): ReactElement {
  const { splitting } = session.editor;
  const { result, task } = splitting;
  const progress = useLiveValue(session, () => task.progress);
  return (
    <div role="group" aria-label="Splitting">
      <ActionRow
        session={session}
        actions={[
          progress === null
            ? {
                label: "Split Meshes",
                help: "Draw only the visible parts of large meshes. It is not saved: call splitMeshes in your app.",
                run: () => splitting.split(),
              }
            : { label: "Cancel", help: "Stop splitting.", run: () => task.cancel() },
          {
            label: "Unsplit",
            help: "Draw whole meshes again.",
            disabled: !result,
            run: () => splitting.undo(),
          },
        ]}
      />
      {progress !== null && <ProgressBar aria-label="Splitting" thickness="large" value={progress} />}
      {result && (
        <>
          <TextPropertyLine label="Meshes Split" value={String(result.meshes.length)} />
          <TextPropertyLine label="Parts" value={String(result.partCount)} />
          {result.skipped.length > 0 && (
            <LongList
              items={result.skipped}
              render={({ mesh, reason }) => (
                <Link onClick={() => session.select(mesh)}>{`"${mesh.name}" stays whole: ${reason}.`}</Link>
              )}
            />
          )}
        </>
      )}
    </div>
  );
}
