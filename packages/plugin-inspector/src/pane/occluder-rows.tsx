import { TextPropertyLine } from "@babylonjs/inspector";
import { ProgressBar } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { NEW_SHAPES } from "../editing/occluder-edits.js";
import { ActionRow, EditRow } from "../rows/edit-row.js";
import { NumberField } from "../rows/fields.js";
import { useLiveValue } from "../rows/hooks.js";
import { labelOf } from "../rows/labels.js";
import { bakeAction } from "../sections/start-actions.js";
import type { Session } from "../session.js";

export function OccluderRows({ session }: { session: Session }): ReactElement {
  const { manager, editor } = session;
  const { baking } = editor;
  const progress = useLiveValue(session, () => baking.task.progress);
  const isBaking = progress !== null;
  const count = manager.bakedOccluderCount;

  const setMinFaceSize = (size: number): void => {
    if (size < 0) throw new RangeError("A size cannot be negative. Use 0 to keep every face.");
    baking.minFaceSize = size;
  };

  return (
    <>
      <ActionRow
        session={session}
        actions={NEW_SHAPES.map((shape) => ({
          label: `Add ${labelOf(shape)}`,
          help: "Add an occluder in front of the camera.",
          run: () => session.select(editor.occluders.add(shape)),
        }))}
      />
      <EditRow session={session} label="Min Face Size" help="A bake drops faces shorter than this across.">
        {(attempt) => <NumberField value={baking.minFaceSize} attempt={attempt} onChange={setMinFaceSize} />}
      </EditRow>
      <ActionRow
        session={session}
        actions={[
          bakeAction(session),
          isBaking
            ? {
                label: "Cancel",
                help: "Stop, and leave the level as it was.",
                run: () => baking.task.cancel(),
              }
            : { label: "Clear Bake", help: "Remove the baked occluders.", run: () => baking.clear() },
        ]}
      />
      {isBaking && <ProgressBar aria-label="Baking" thickness="large" value={progress} />}
      <div role="group" aria-label="Baked Meshes">
        <TextPropertyLine label="Baked Meshes" value={String(count)} />
      </div>
    </>
  );
}
