import { Button } from "@babylonjs/inspector";
import { CircleFilled, CircleRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import type { Session } from "../session.js";
import { ActionRow, EditRow, type Action } from "./edit-row.js";
import { CoordinateFields } from "./fields.js";
import { Note } from "./note.js";

/** A hull may have hundreds of points, so only the page with the picked one is shown. */
const PAGE = 8;

interface PointRowsProps {
  readonly session: Session;
  /** What one is called. Default: "Point". */
  readonly noun?: string;
  /** The index of the first one's handle, where a subject has two lists. Default: 0. */
  readonly firstHandle?: number;
  readonly points: readonly (readonly number[])[];
  /** How few there may be. */
  readonly least: number;
  readonly move: (index: number, to: number[]) => void;
  /** Gives the index of the new point. */
  readonly add: (beside: number) => number;
  readonly remove: (index: number) => void;
  /** More rows about the picked one. */
  readonly pickedRows?: (index: number) => ReactElement;
}

/** The points of a portal, a hull or an occluder as numbers. The picked one is the pink handle in the view. */
export function PointRows(props: PointRowsProps): ReactElement {
  const { session, noun = "Point", firstHandle = 0, points, least, move, add, remove, pickedRows } = props;
  const { handles } = session;
  const name = noun.toLowerCase();
  const pick = (index: number): void => handles.selectPoint(firstHandle + index);
  const selected = handles.selectedPoint - firstHandle;
  const picked = selected >= 0 && selected < points.length ? selected : 0;
  const first = picked - (picked % PAGE);
  const end = Math.min(first + PAGE, points.length);
  const pageTurn = (label: string, index: number): Action => ({
    label,
    help: `Show the ${label.toLowerCase()} ${name}s.`,
    disabled: index < 0 || index >= points.length,
    run: () => pick(index),
  });
  return (
    <>
      {points.slice(first, end).map((point, offset) => {
        const index = first + offset;
        return (
          <div key={index} onFocus={() => pick(index)}>
            <EditRow session={session} label={`${noun} ${index + 1}`}>
              {(attempt) => (
                <>
                  <Button
                    appearance="transparent"
                    title={`Pick ${name} ${index + 1}`}
                    icon={index === selected ? CircleFilled : CircleRegular}
                    onClick={() => pick(index)}
                  />

                  <CoordinateFields values={point} attempt={attempt} onChange={(to) => move(index, to)} />
                </>
              )}
            </EditRow>
          </div>
        );
      })}
      {pickedRows?.(picked)}
      {points.length > PAGE && (
        <>
          <Note text={`${noun}s ${first + 1} to ${end} of ${points.length}`} />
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
            label: `Add ${noun}`,
            help: `Add a ${name} next to ${name} ${picked + 1}.`,
            run: () => pick(add(picked)),
          },
          {
            label: `Remove ${noun}`,
            help: `Remove ${name} ${picked + 1}.`,
            disabled: points.length <= least,
            run: () => remove(picked),
          },
        ]}
      />
    </>
  );
}
