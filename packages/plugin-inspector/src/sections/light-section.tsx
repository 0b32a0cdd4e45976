import type { Light } from "@babylonjs/core/Lights/light.js";
import { TextPropertyLine } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { useTicks } from "../rows/hooks.js";
import { LinkListRow } from "../rows/links.js";
import { Note } from "../rows/note.js";
import type { SectionProps } from "./section-props.js";

/** Where a light reaches, and what its shadows cost just now. */
export function LightReach({ session, subject: light }: SectionProps<Light>): ReactElement {
  useTicks(session);
  const { rooms, range, casterCount } = session.manager.explainLight(light);
  const whole = light.getShadowGenerators()?.size ? "All" : "No shadows";
  return (
    <>
      {rooms ? (
        <LinkListRow session={session} label="Rooms" help="Those that it lights." subjects={rooms} />
      ) : (
        <Note text="It lights every room. Turn on Confine Lights to keep a lamp to those that it sees." />
      )}
      {range !== null && <TextPropertyLine label="Reach" value={range.toFixed(1)} />}
      <div role="group" aria-label="Casters">
        <TextPropertyLine label="Casters" value={casterCount === null ? whole : String(casterCount)} />
      </div>
    </>
  );
}
