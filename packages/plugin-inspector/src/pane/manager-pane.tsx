import { Accordion, AccordionSection } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { ActionRow } from "../rows/edit-row.js";
import { ToolSwitch } from "../rows/fields.js";
import { useChanges } from "../rows/hooks.js";
import { SettingRows } from "../rows/setting-rows.js";
import { fitAction } from "../sections/fit-action.js";
import type { Session } from "../session.js";
import { CullCameraRows } from "./cull-camera-rows.js";
import { OverlayRows } from "./overlay-rows.js";
import { SavingRows } from "./saving-rows.js";
import { Statistics } from "./statistics.js";

/** Where the depth limit starts when it is switched on: deep enough that little vanishes at once. */
const FIRST_DEPTH_LIMIT = 16;

export function ManagerPane({ session }: { session: Session }): ReactElement {
  useChanges(session);
  const { manager, editor } = session;
  return (
    <Accordion>
      <AccordionSection title="Level">
        <ToolSwitch
          session={session}
          label="Active"
          help="Whether portals cull. Markers stay hidden either way."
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
              run: () => manager.clear(),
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
              run: () => editor.portals.flipAll(),
            },
          ]}
        />
      </AccordionSection>
      <AccordionSection title="Saving">
        <SavingRows session={session} />
      </AccordionSection>
      <AccordionSection title="Diagnostics">
        <DiagnosticList session={session} />
      </AccordionSection>
      <AccordionSection title="Statistics">
        <Statistics session={session} />
      </AccordionSection>
      <AccordionSection title="Cull Camera">
        <CullCameraRows session={session} />
      </AccordionSection>
      <AccordionSection title="Overlays">
        <OverlayRows session={session} />
      </AccordionSection>
      <AccordionSection title="Options">
        <SettingRows
          session={session}
          kind="manager"
          values={manager.options}
          followed={{ portalDepthLimit: FIRST_DEPTH_LIMIT }}
          onChange={(changes) => editor.setOptions(changes)}
        />
      </AccordionSection>
    </Accordion>
  );
}
