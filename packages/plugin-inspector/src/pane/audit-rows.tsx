import type { Leak, Picture, RoomScore } from "@babylon-portals/core/audit";
import { ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { ActionRow } from "../rows/edit-row.js";
import { FindingButton } from "../rows/finding-button.js";
import { useLiveValue } from "../rows/hooks.js";
import { SelectLink } from "../rows/links.js";
import { LongList } from "../rows/long-list.js";
import { Note } from "../rows/note.js";
import type { Session } from "../session.js";
import { placeCamera } from "../view/go-to.js";

const WORST_ROOMS = 5;

export function AuditRows({ session }: { session: Session }): ReactElement {
  const { auditing } = session.editor;
  const { report, task } = auditing;
  const progress = useLiveValue(session, () => task.progress);

  const show = (leak: Leak): void => {
    auditing.shown = leak;
    // The pose may have the loss at the edge of its view, which the panes cover.
    placeCamera(session.manager.scene, leak.pose.position, leak.meshPoint);
    session.select(leak.portal ?? leak.occluder ?? leak.mesh);
    session.changed();
  };
  const renderLeak = (leak: Leak): ReactElement => (
    <>
      <FindingButton
        severity="error"
        code={leak.cause}
        message={leak.message}
        onClick={() => session.attempt(() => show(leak))}
      />
      {leak === auditing.shown && <LossPicture picture={leak.picture!} />}
    </>
  );
  const renderRoom = ({ room, drawn, visible }: RoomScore): ReactElement => (
    <span>
      <SelectLink session={session} subject={room} /> draws {drawn.toFixed(1)} for {visible.toFixed(1)}{" "}
      visible
    </span>
  );
  return (
    <div role="group" aria-label="Audit">
      <ActionRow
        session={session}
        actions={[
          progress === null
            ? {
                label: "Run Audit",
                help: "Look from all over each room for visible meshes that are culled.",
                run: () => auditing.run(),
              }
            : { label: "Stop Audit", help: "Stop, and keep the last findings.", run: () => task.cancel() },
          {
            label: "Hide Sight Line",
            help: "Stop drawing the last leak.",
            disabled: !auditing.shown,
            run: () => (auditing.shown = null),
          },
        ]}
      />
      {progress !== null && <ProgressBar aria-label="Auditing" thickness="large" value={progress} />}
      {report && (
        <>
          <Note text={`Leaks found from ${report.viewpointCount} viewpoints:`} />
          <LongList items={report.leaks} render={renderLeak} />
          <Note text="Rooms that cull worst, in meshes for each view:" />
          <LongList items={report.rooms.slice(0, WORST_ROOMS)} render={renderRoom} />
        </>
      )}
    </div>
  );
}

function LossPicture({ picture: { width, height, data } }: { picture: Picture }): ReactElement {
  const paint = (canvas: HTMLCanvasElement | null): void =>
    canvas?.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
  return (
    <canvas
      ref={paint}
      width={width}
      height={height}
      role="img"
      aria-label="What is lost, in red"
      style={{ width: "100%" }}
    />
  );
}
