import type { ReactElement } from "react";
import type { Session } from "../session.js";
import { EditRow } from "./edit-row.js";
import { NumberField, ToolSwitch } from "./fields.js";

export function SnappingRows({ session }: { session: Session }): ReactElement {
  const { snapping } = session.editor;
  const setGrid = (step: number): void => {
    if (step < 0) throw new RangeError("The grid's step cannot be negative. Use 0 for no grid.");
    snapping.grid = step;
  };
  return (
    <>
      <ToolSwitch
        session={session}
        label="Snap to Vertices"
        help="Whether a dragged point is drawn to the corners of meshes near it."
        target={snapping}
        property="vertices"
      />
      <EditRow
        session={session}
        label="Snap to Grid"
        help="The step of a grid on the world's axes; 0 for none."
      >
        {(attempt) => <NumberField value={snapping.grid} attempt={attempt} onChange={setGrid} />}
      </EditRow>
    </>
  );
}
