import { ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { addRoomAction, bakeAction, findRoomsAction, newGroupAction } from "../sections/start-actions.js";
import type { Session } from "../session.js";
import { ActionRow } from "./edit-row.js";
import { useChanges, useLiveValue } from "./hooks.js";
import { Note } from "./note.js";

/** The buttons that make rooms and groups, and the progress of a search. */
export function StartRows({ session }: { session: Session }): ReactElement {
  useChanges(session);
  const { finding, baking } = session.editor;
  const progress = useLiveValue(session, () => finding.task.progress);
  useLiveValue(session, () => baking.task.progress === null);
  const isEmpty = session.manager.rooms.length === 0;
  const cancel = (): void => {
    session.tool = null;
    finding.task.cancel();
  };
  return (
    <div role="group" aria-label="Make Rooms">
      <ActionRow
        session={session}
        actions={[
          findRoomsAction(session),
          addRoomAction(session),
          isEmpty ? bakeAction(session) : newGroupAction(session),
        ]}
      />
      {progress !== null && (
        <>
          <ProgressBar aria-label="Finding rooms" thickness="large" value={progress} />
          <ActionRow
            session={session}
            actions={[{ label: "Cancel", help: "Stop, and leave the level as it was.", run: cancel }]}
          />
        </>
      )}
    </div>
  );
}

/** The same, for the explorer's row of a level that has no rooms. */
export function FirstRoomRows({ session }: { session: Session }): ReactElement {
  return (
    <>
      <Note text="Find all rooms at once, or add them one by one. Open land needs no rooms: only bake occluders." />
      <StartRows session={session} />
    </>
  );
}
