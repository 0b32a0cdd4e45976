import { ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { LongTask } from "../editing/long-task.js";
import { addRoomAction, bakeAction, findRoomsAction, newGroupAction } from "../sections/start-actions.js";
import type { Session } from "../session.js";
import { ActionRow } from "./edit-row.js";
import { useChanges, useLiveValue } from "./hooks.js";
import { Note } from "./note.js";

/** The buttons that make rooms and groups, and the progress of a search. */
export function StartRows({ session }: { session: Session }): ReactElement {
  useChanges(session);
  const { finding, baking } = session.editor;
  useLiveValue(session, () => finding.task.progress === null);
  useLiveValue(session, () => baking.task.progress === null);
  const third = session.manager.rooms.length === 0 ? bakeAction(session) : newGroupAction(session);
  return (
    <div role="group" aria-label="Make Rooms">
      <ActionRow session={session} actions={[findRoomsAction(session), addRoomAction(session), third]} />
      <Progress session={session} task={finding.task} label="Finding rooms" />
    </div>
  );
}

/** The same, for the explorer's row of a level that has no rooms. The pane that shows a bake's progress is hidden then. */
export function FirstRoomRows({ session }: { session: Session }): ReactElement {
  return (
    <>
      <Note text="Find all rooms at once, or add them one by one. Open land needs no rooms: only bake occluders." />
      <StartRows session={session} />
      <Progress session={session} task={session.editor.baking.task} label="Baking" />
    </>
  );
}

function Progress({
  session,
  task,
  label,
}: {
  session: Session;
  task: LongTask;
  label: string;
}): ReactElement | null {
  const progress = useLiveValue(session, () => task.progress);
  if (progress === null) return null;
  const cancel = (): void => {
    session.tool = null;
    task.cancel();
  };
  return (
    <>
      <ProgressBar aria-label={label} thickness="large" value={progress} />
      <ActionRow
        session={session}
        actions={[{ label: "Cancel", help: "Stop, and leave the level as it was.", run: cancel }]}
      />
    </>
  );
}
