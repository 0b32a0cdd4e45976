import type { RoomGroup } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { TextPropertyLine } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { LinkRow, Links } from "../rows/links.js";
import { SettingRows } from "../rows/setting-rows.js";
import type { SectionProps } from "./section-props.js";

export function GroupSettings({ session, subject: group }: SectionProps<RoomGroup>): ReactElement {
  const { node, rooms } = group;
  return (
    <>
      <DiagnosticList session={session} about={node} />
      <LinkRow session={session} label="Node" subject={node} />
      <SettingRows
        session={session}
        kind="roomGroup"
        values={getSettings(node, "roomGroup")}
        fallbacks={{ priority: group.priority }}
        onChange={(changes, label) => session.editor.set(node, "roomGroup", changes, label)}
      />
      <TextPropertyLine label="Members" value={String(rooms.length)} />
      <Links session={session} read={() => rooms} />
    </>
  );
}
