import type { Room, RoomGap } from "@babylon-portals/core";
import { PropertyLine, TextPropertyLine } from "@babylonjs/inspector";
import { Body1, Link } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { isFound } from "../editing/room-space.js";
import { nameOf } from "../explorer/names.js";
import type { Session } from "../session.js";
import { goToGap } from "../view/gaps.js";
import { useLiveValue } from "./hooks.js";
import { counted } from "./labels.js";
import { LongList } from "./long-list.js";
import { Note } from "./note.js";

const HELP =
  "A closed room is proven to be covered by walls and portals all round. A gap loses nothing, but culls less.";

function describe({ minimum, maximum, room }: RoomGap): string {
  const sizes = maximum
    .subtract(minimum)
    .asArray()
    .sort((a, b) => b - a);
  const [long, short] = sizes.map((size) => Number(size.toPrecision(2)));
  return `${long} × ${short}, to ${room ? nameOf(room) : "no room"}`;
}

/** Whether one room is proven closed, and a link to each of its gaps. */
export function RoomProofRows({ session, room }: { session: Session; room: Room }): ReactElement | null {
  const proof = session.proofs.prove(room);
  if (!proof) return null;
  return (
    <div role="group" aria-label="Proven Closed">
      <TextPropertyLine
        label="Proven Closed"
        description={HELP}
        value={proof.isClosed ? "Yes" : `No: ${counted(proof.gaps.length, "gap")}`}
      />
      {!proof.isClosed && (
        <>
          <Note text="Click a gap to go there. Each is outlined in red." />
          <LongList
            items={proof.gaps}
            render={(gap) => <Link onClick={() => goToGap(room, gap)}>{describe(gap)}</Link>}
          />
        </>
      )}
    </div>
  );
}

/** How many of a level's found rooms are proven closed, and a link to the largest gap of each of the others. */
export function LevelProofRows({ session }: { session: Session }): ReactElement | null {
  const { proofs, manager } = session;
  useLiveValue(session, () => proofs.version);
  const rooms = manager.rooms.filter(isFound);
  if (rooms.length === 0) return null;
  const closed = rooms.filter((room) => proofs.of(room)?.isClosed);
  const open = rooms.filter((room) => proofs.of(room)?.isClosed === false);
  const show = (room: Room): void => {
    session.select(room);
    const gap = proofs.prove(room)?.gaps.at(0);
    if (gap) goToGap(room, gap);
  };
  const link = (room: Room): ReactElement => (
    <Link
      onClick={() => show(room)}
    >{`${nameOf(room)}: ${counted(proofs.of(room)!.gaps.length, "gap")}`}</Link>
  );
  return (
    <div role="group" aria-label="Closed Rooms">
      <PropertyLine
        label="Closed Rooms"
        description={`${HELP} Unfold this row for the open rooms.`}
        expandedContent={<LongList items={open} render={link} />}
      >
        <Body1>{`${closed.length} of ${rooms.length}${rooms.some((room) => proofs.isAwaited(room)) ? " so far" : ""}`}</Body1>
      </PropertyLine>
    </div>
  );
}
