import type { RoomGroup } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { TextPropertyLine } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { EntityRow } from "../rows/entity-row.js";
import { LinkRow, Links } from "../rows/links.js";
import { SettingRows } from "../rows/setting-rows.js";
import type { SectionProps } from "./section-props.js";

export function GroupSettings({ session, subject: group }: SectionProps<RoomGroup>): ReactElement {
  const { node, rooms } = group;
  const { manager } = session;
  const { membership } = session.editor;
  return (
    <>
      <DiagnosticList session={session} about={node} />
      <LinkRow session={session} label="Node" subject={node} />
      <SettingRows
        session={session}
        kind="roomGroup"
        values={getSettings(node, "roomGroup")}
        fallbacks={{ name: group.name, priority: group.priority }}
        onChange={(changes, label) => session.editor.set(node, "roomGroup", changes, label)}
      />
      <TextPropertyLine label="Members" value={String(rooms.length)} />
      <Links session={session} read={() => rooms} />
      <EntityRow
        session={session}
        label="Add Member"
        help="Move a room into this group. To take one out, select it and change its group."
        choices={() =>
          manager.rooms.filter((room) => !rooms.includes(room) && membership.canMoveToGroup(room, group))
        }
        onChange={(room) => membership.moveToGroup(room, group)}
      />
    </>
  );
}
