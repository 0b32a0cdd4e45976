import type { MergeSummary } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import type { Node } from "@babylonjs/core/node.js";
import { TextPropertyLine } from "@babylonjs/inspector";
import { Link, ProgressBar } from "@fluentui/react-components";
import { useEffect, useState, type ReactElement } from "react";
import type { Session } from "../session.js";
import { ActionRow, type Action } from "./edit-row.js";
import { useLiveValue } from "./hooks.js";
import { LongList } from "./long-list.js";
import { Note } from "./note.js";
import { SettingRows } from "./setting-rows.js";

/** The parameters and buttons of one merge group, or with no `group` those for the level's rooms. */
export function MergeRows({
  session,
  group = null,
}: {
  session: Session;
  group?: Node | null;
}): ReactElement {
  const { manager, editor, files } = session;
  const { merging } = editor;
  const progress = useLiveValue(session, () => merging.task.progress);
  const [preview, setPreview] = useState<MergeSummary | null>(null);
  useEffect(() => {
    const observer = editor.history.onChangedObservable.add(() => setPreview(null));
    return () => observer.remove();
  }, [editor]);

  const holder = group ?? (manager.rooms.length > 0 ? manager.optionsNode : null);
  if (!holder) return <Note text="There are no rooms to merge. Select a node to make it a merge group." />;
  const result = merging.resultOf(group);
  const isBusy = progress !== null;
  const summary = result ?? preview;
  const actions: Action[] = [
    {
      label: "Preview",
      help: "Count what a merge would save, and change nothing.",
      disabled: isBusy || result !== null,
      run: () => setPreview(merging.preview(group)),
    },
    isBusy
      ? { label: "Cancel", help: "Stop merging.", run: () => merging.task.cancel() }
      : {
          label: group ? "Merge" : "Merge Rooms",
          help: "Merge afresh, with these parameters. The picture stays the same.",
          run: () => merging.merge(group),
        },
    {
      label: "Unmerge",
      help: "Show the sources again.",
      disabled: isBusy || !result,
      run: () => result?.undo(),
    },
    {
      label: "Bake to File",
      help: "Download the level with the merged meshes in place of their sources.",
      disabled: isBusy || !result,
      run: () => {
        const notice = files.saveMerged();
        if (notice) session.notify(notice);
      },
    },
  ];
  return (
    <>
      <SettingRows
        session={session}
        kind="merge"
        omit={group ? [] : ["autoMerge"]}
        values={getSettings(holder, "merge")}
        onChange={(changes, label) => editor.set(holder, "merge", changes, label)}
      />
      <ActionRow session={session} actions={actions} />
      {isBusy && <ProgressBar aria-label="Merging" thickness="large" value={progress} />}
      {summary && <Summary session={session} summary={summary} />}
    </>
  );
}

function Summary({ session, summary }: { session: Session; summary: MergeSummary }): ReactElement {
  const { before, after } = summary;
  const skipped = summary.skipped.filter(({ reason }) => reason !== "marker");
  const megabytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(2);
  return (
    <div role="group" aria-label="Merge Summary">
      <TextPropertyLine label="Meshes" value={`${before.meshes} → ${after.meshes}`} />
      <TextPropertyLine label="Draw Calls" value={`${before.draws} → ${after.draws}`} />
      <TextPropertyLine label="Memory" value={`${megabytes(before.bytes)} → ${megabytes(after.bytes)} MB`} />
      <TextPropertyLine label="Left Alone" value={String(skipped.length)} />
      {skipped.length > 0 && (
        <LongList
          items={skipped}
          render={({ mesh, message }) => <Link onClick={() => session.select(mesh)}>{message}</Link>}
        />
      )}
    </div>
  );
}
