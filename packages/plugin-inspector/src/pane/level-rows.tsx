import type { ReactElement } from "react";
import { ActionRow } from "../rows/edit-row.js";
import { ToolSwitch } from "../rows/fields.js";
import { LevelProofRows } from "../rows/proof-rows.js";
import { StartRows } from "../rows/start-rows.js";
import { fitAction } from "../sections/tool-actions.js";
import type { Session } from "../session.js";

export function LevelRows({ session }: { session: Session }): ReactElement {
  const { manager, editor } = session;
  return (
    <>
      <StartRows session={session} />
      <LevelProofRows session={session} />
      <ToolSwitch
        session={session}
        label="Active"
        help="Whether portals and occluders cull. Markers stay hidden either way."
        target={manager}
        property="active"
      />
      <ActionRow
        session={session}
        actions={[
          { label: "Convert", help: "Read the rooms and portals afresh.", run: () => manager.convert() },
          {
            label: "Clear",
            help: "Drop the rooms and portals until the next Convert. Edits are kept.",
            run: () => {
              editor.finding.forget();
              manager.clear();
            },
          },
        ]}
      />
      <ActionRow
        session={session}
        actions={[
          fitAction(session, null),
          {
            label: "Flip All Portals",
            help: "For a level whose portals were all made facing inwards.",
            disabled: manager.portals.length === 0,
            run: () => editor.portals.flipAll(),
          },
        ]}
      />
    </>
  );
}
