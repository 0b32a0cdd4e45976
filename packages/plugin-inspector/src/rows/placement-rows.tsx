import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { useState, type ReactElement } from "react";
import type { Session } from "../session.js";
import { ActionRow, EditRow, type Action } from "./edit-row.js";
import { CoordinateFields, NumberField } from "./fields.js";

const AXES = { X: Vector3.Right(), Y: Vector3.Up(), Z: Vector3.Forward() };

interface PlacementRowsProps {
  readonly session: Session;
  /** What to call the point that is moved. */
  readonly label: string;
  readonly position: Vector3;
  readonly moveTo: (point: Vector3) => void;
  readonly turn: (axis: Vector3, angle: number) => void;
  /** A button to go after those that turn. */
  readonly action: Action;
}

/** Moves and turns a portal or an occluder, in the world. */
export function PlacementRows(props: PlacementRowsProps): ReactElement {
  const { session, label, position, moveTo, turn, action } = props;
  const [degrees, setDegrees] = useState(15);
  const turns = Object.entries(AXES).map(([name, axis]) => ({
    label: `Turn ${name}`,
    help: `Turn it by ${degrees}° about the world's ${name} axis.`,
    run: () => turn(axis, (degrees * Math.PI) / 180),
  }));
  return (
    <>
      <EditRow session={session} label={label} help="In the world. The blue handles move it too.">
        {(attempt) => (
          <CoordinateFields
            values={position.asArray()}
            attempt={attempt}
            onChange={(to) => moveTo(Vector3.FromArray(to))}
          />
        )}
      </EditRow>
      <EditRow session={session} label="Turn By">
        {(attempt) => (
          <NumberField value={degrees} step={5} unit="°" attempt={attempt} onChange={setDegrees} />
        )}
      </EditRow>
      <ActionRow session={session} actions={[...turns, action]} />
    </>
  );
}
