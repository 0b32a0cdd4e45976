import { ExtensibleAccordion } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { useChanges } from "../rows/hooks.js";
import { MergeRows } from "../rows/merge-rows.js";
import type { Session } from "../session.js";
import { AuditRows } from "./audit-rows.js";
import { CullCameraRows } from "./cull-camera-rows.js";
import { DepthView } from "./depth-view.js";
import { LevelRows } from "./level-rows.js";
import { OccluderRows } from "./occluder-rows.js";
import { OptionRows } from "./option-rows.js";
import { OverlayRows } from "./overlay-rows.js";
import { SavingRows } from "./saving-rows.js";
import { Statistics } from "./statistics.js";

const ROWS = {
  Level: LevelRows,
  Saving: SavingRows,
  Diagnostics: DiagnosticList,
  Audit: AuditRows,
  Occluders: OccluderRows,
  "Depth Buffer": DepthView,
  Merging: MergeRows,
  Statistics,
  "Cull Camera": CullCameraRows,
  Overlays: OverlayRows,
  Options: OptionRows,
};

const SECTIONS = Object.keys(ROWS).map((identity) => ({ identity }));

// Given as children instead, the sections would be mounted anew at every render, in the middle of a drag.
const CONTENT = Object.entries(ROWS).map(([section, Rows]) => ({
  key: section,
  section,
  component: function Section({ context: session }: { context: Session }): ReactElement {
    useChanges(session);
    return <Rows session={session} />;
  },
}));

export function ManagerPane({ session }: { session: Session }): ReactElement {
  return <ExtensibleAccordion sections={SECTIONS} sectionContent={CONTENT} context={session} />;
}
