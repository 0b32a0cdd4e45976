import { TextPropertyLine } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { useTicks } from "../rows/hooks.js";
import { LinkRow } from "../rows/links.js";
import type { Session } from "../session.js";

export function Statistics({ session }: { session: Session }): ReactElement {
  useTicks(session);
  const { stats, rooms } = session.manager;
  const figures = {
    "Rooms Visible": `${stats.roomsVisible} of ${rooms.length}`,
    "Portals Passed": `${stats.portalsPassed} of ${stats.portalsTested} tested`,
    "Boxes Tested": String(stats.meshesTested),
    "Occluders Drawn": String(stats.occludersDrawn),
    "Meshes Occluded": String(stats.meshesOccluded),
    "Meshes Drawn": String(stats.meshesDrawn),
    "Cull Time": `${stats.cullTimeMs.toFixed(2)} ms`,
  };
  return (
    <>
      <LinkRow session={session} label="Camera's Room" subject={session.marks.cameraRoom} />
      {Object.entries(figures).map(([label, value]) => (
        <TextPropertyLine key={label} label={label} value={value} />
      ))}
    </>
  );
}
