import { ExtensibleAccordion } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { PlanView } from "../plan/plan-view.js";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { useChanges } from "../rows/hooks.js";
import { MergeRows } from "../rows/merge-rows.js";
import { Note } from "../rows/note.js";
import type { Session } from "../session.js";
import { AuditRows } from "./audit-rows.js";
import { CullCameraRows } from "./cull-camera-rows.js";
import { DepthView } from "./depth-view.js";
import { LevelRows } from "./level-rows.js";
import { OccluderRows } from "./occluder-rows.js";
import { OptionRows } from "./option-rows.js";
import { OverlayRows } from "./overlay-rows.js";
import { SavingRows } from "./saving-rows.js";
import { SplitRows } from "./split-rows.js";
import { Statistics } from "./statistics.js";
import { ViewCheckRows } from "./view-check-rows.js";

const ROWS = {
  Level: [FirstStep, LevelRows],
  Plan: [PlanView],
  Checks: [ViewCheckRows, AuditRows],
  Saving: [SavingRows],
  Diagnostics: [DiagnosticList],
  Occluders: [OccluderRows],
  "Depth Buffer": [DepthView],
  "Merging and Splitting": [MergeRows, SplitRows],
  Statistics: [Statistics],
  "Cull Camera": [CullCameraRows],
  Overlays: [OverlayRows],
  Options: [OptionRows],
};

const SECTIONS = Object.keys(ROWS).map((identity) => ({ identity }));

// Given as children instead, the sections would be mounted anew at every render, in the middle of a drag.
const CONTENT = Object.entries(ROWS).map(([section, parts]) => ({
  key: section,
  section,
  component: function Section({ context: session }: { context: Session }): ReactElement {
    useChanges(session);
    return (
      <>
        {parts.map((Rows, index) => (
          <Rows key={index} session={session} />
        ))}
      </>
    );
  },
}));

export function ManagerPane({ session }: { session: Session }): ReactElement {
  return <ExtensibleAccordion sections={SECTIONS} sectionContent={CONTENT} context={session} />;
}

function FirstStep({ session }: { session: Session }): ReactElement {
  const text =
    session.manager.rooms.length > 0
      ? "Click a room or a portal, in the plan or in the view."
      : "This level has no rooms. Click Find Rooms to begin.";
  return <Note text={text} />;
}
