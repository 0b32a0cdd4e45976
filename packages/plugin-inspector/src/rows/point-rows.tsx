import { Button } from "@babylonjs/inspector";
import { CircleFilled, CircleRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import type { Session } from "../session.js";
import { ActionRow, EditRow, type Action } from "./edit-row.js";
import { CoordinateFields } from "./fields.js";
import { Note } from "./note.js";
import { SnappingRows } from "./snapping-rows.js";

/** A hull may have hundreds of points, so only the page with the picked one is shown. */
const PAGE = 8;

interface PointRowsProps {
  readonly session: Session;
  readonly points: readonly (readonly number[])[];
  readonly move: (index: number, to: number[]) => void;
  /** Gives the index of the new point. */
  readonly add: (beside: number) => number;
  readonly remove: (index: number) => void;
}

/** The points of a portal or a hull as numbers. The picked one is the pink handle in the view. */
export function PointRows({ session, points, move, add, remove }: PointRowsProps): ReactElement {
  const { handles } = session;
  const picked = handles.selectedPoint < points.length ? handles.selectedPoint : 0;
  const first = picked - (picked % PAGE);
  const end = Math.min(first + PAGE, points.length);
  const pageTurn = (label: string, index: number): Action => ({
    label,
    help: `Show the ${label.toLowerCase()} points.`,
    disabled: index < 0 || index >= points.length,
    run: () => handles.selectPoint(index),
  });
  return (
    <>
      {points.slice(first, end).map((point, offset) => {
        const index = first + offset;
        return (
          <div key={index} onFocus={() => handles.selectPoint(index)}>
            <EditRow session={session} label={`Point ${index + 1}`}>
              {(attempt) => (
                <>
                  <Button
                    appearance="transparent"
                    title={`Pick point ${index + 1}`}
                    icon={index === picked ? CircleFilled : CircleRegular}
                    onClick={() => handles.selectPoint(index)}
                  />

                  <CoordinateFields values={point} attempt={attempt} onChange={(to) => move(index, to)} />
                </>
              )}
            </EditRow>
          </div>
        );
      })}
      {points.length > PAGE && (
        <>
          <Note text={`Points ${first + 1} to ${end} of ${points.length}`} />
          <ActionRow
            session={session}
            actions={[pageTurn("Previous", first - PAGE), pageTurn("Next", end)]}
          />
        </>
      )}
      <ActionRow
        session={session}
        actions={[
          {
            label: "Add Point",
            help: `Add a point next to point ${picked + 1}.`,
            run: () => handles.selectPoint(add(picked)),
          },
          { label: "Remove Point", help: `Remove point ${picked + 1}.`, run: () => remove(picked) },
        ]}
      />
      <SnappingRows session={session} />
    </>
  );
}
