import type { DebugOverlayOptions } from "@babylon-portals/core/debug";
import type { ReactElement } from "react";
import { ToolSwitch } from "../rows/fields.js";
import { labelOf } from "../rows/labels.js";
import type { Session } from "../session.js";

type Layer = keyof DebugOverlayOptions;

const HELP: Record<Layer, string> = {
  hulls: "Room hulls, in blue. While they show, a click on an edge selects its room.",
  portals:
    "Green if open, grey if closed, orange if they lead nowhere. While they show, a click selects one.",
  margins: "Portal margins, as violet slabs.",
  overlaps: "Where rooms of one priority overlap, in red.",
  sprawl: "Pink boxes around the meshes that several rooms list.",
  views: "The view through each portal, in yellow. Freeze to see it from the side.",
  lights: "Amber lines from each confined light to the rooms that it reaches.",
  occluders: "Placed occluders: turquoise, or grey while switched off. While they show, a click selects one.",
  culled: "Wireframe boxes for the meshes in the frustum that are culled.",
};

export function OverlayRows({ session }: { session: Session }): ReactElement[] {
  return (Object.keys(HELP) as Layer[]).map((layer) => (
    <ToolSwitch
      key={layer}
      session={session}
      label={`Show ${labelOf(layer)}`}
      help={HELP[layer]}
      target={session.overlay}
      property={layer}
    />
  ));
}
