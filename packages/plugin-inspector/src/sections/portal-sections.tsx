import type { Portal } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { ReactElement } from "react";
import type { Changes } from "../editing/edit-context.js";
import { meshesOf } from "../editing/occluder-shape.js";
import { centreOf } from "../editing/portal-edits.js";
import { canJoinAcross, joinAcross } from "../editing/room-joining.js";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { ActionRow } from "../rows/edit-row.js";
import { useLiveValue } from "../rows/hooks.js";
import { LinkRow } from "../rows/links.js";
import { PlacementRows } from "../rows/placement-rows.js";
import { PointRows } from "../rows/point-rows.js";
import { SettingRows } from "../rows/setting-rows.js";
import { SnappingRows } from "../rows/snapping-rows.js";
import { SwitchNote } from "../rows/switch-note.js";
import { fitAction } from "./tool-actions.js";
import type { SectionProps } from "./section-props.js";

export function PortalSettings({ session, subject: portal }: SectionProps<Portal>): ReactElement {
  const { editor, manager } = session;
  const { node, room, linkedRoom, margin } = portal;
  // The game's doors open and close portals as it runs.
  const active = useLiveValue(session, () => portal.active);
  const change = (changes: Changes<"portal">, label: string): void => {
    const named = manager.rooms.filter(({ name }) => name === changes.linkedRoom);
    if (named.length === 1) editor.portals.link(portal, named[0]);
    else editor.set(node, "portal", changes, label);
  };
  return (
    <>
      <DiagnosticList session={session} about={node} />
      <LinkRow session={session} label="Node" subject={node} />
      <LinkRow session={session} label="From" subject={room} />
      <LinkRow session={session} label="To" subject={linkedRoom} />
      <SettingRows
        session={session}
        kind="portal"
        values={{ ...getSettings(node, "portal"), active }}
        fallbacks={{ margin, linkedRoom: linkedRoom?.name, sourceRoom: room?.name }}
        onChange={change}
      />
      <SwitchNote node={node} kind="portal" />
      <ActionRow
        session={session}
        actions={[
          {
            label: "Join Its Rooms",
            help: "Make one room of the two that it links.",
            disabled: !canJoinAcross(portal),
            run: () => session.select(joinAcross(editor, portal)),
          },
        ]}
      />
    </>
  );
}

export function PortalPoints({ session, subject: portal }: SectionProps<Portal>): ReactElement {
  const { portals } = session.editor;
  return (
    <>
      <ActionRow
        session={session}
        actions={[
          fitAction(session, portal),
          {
            label: "Revert to Mesh",
            help: "Go back to the shape and place of the portal's mesh.",
            disabled:
              getSettings(portal.node, "portal").points === null || meshesOf(portal.node).length === 0,
            run: () => portals.revertToMesh(portal),
          },
        ]}
      />
      {portal.points.length > 0 && (
        <>
          <PointRows
            session={session}
            points={portal.points.map((point) => point.asArray())}
            least={3}
            move={(index, to) => portals.setPoints(portal, portal.points.with(index, Vector2.FromArray(to)))}
            add={(after) => portals.addPoint(portal, after)}
            remove={(index) => portals.removePoint(portal, index)}
          />
          <SnappingRows session={session} />
        </>
      )}
    </>
  );
}

export function PortalPlacement({ session, subject: portal }: SectionProps<Portal>): ReactElement {
  const { portals } = session.editor;
  const centre = centreOf(portal.getWorldPoints());
  return (
    <PlacementRows
      session={session}
      label="Center"
      position={centre}
      moveTo={(point) => portals.move(portal, point.subtract(centreOf(portal.getWorldPoints())))}
      turn={(axis, angle) => portals.turn(portal, axis, angle)}
      action={{ label: "Flip", help: "Reverse the way that it faces.", run: () => portals.flip(portal) }}
    />
  );
}
