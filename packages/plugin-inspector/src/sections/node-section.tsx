import { getSettings, type SettingsOf } from "@babylon-portals/core/edit";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { TextPropertyLine } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import { isPrimitive } from "../editing/occluder-shape.js";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { ActionRow } from "../rows/edit-row.js";
import { EntityRow } from "../rows/entity-row.js";
import { useChanges, useTicks } from "../rows/hooks.js";
import { LinkListRow, LinkRow } from "../rows/links.js";
import { MergeRows } from "../rows/merge-rows.js";
import { Note } from "../rows/note.js";
import { SettingRows } from "../rows/setting-rows.js";
import type { SectionProps } from "./section-props.js";

/** The settings that pass down to a node from those above it. */
function inheritedBy({ parent }: Node): Partial<SettingsOf<"node">> {
  if (!parent) return {};
  const own = Object.entries(getSettings(parent, "node")).filter(([, value]) => value !== null);
  return { ...inheritedBy(parent), ...Object.fromEntries(own) };
}

/** For a mesh, or for any node whose settings pass down to meshes. */
export function NodeSettings({ session, subject }: SectionProps<Node>): ReactElement {
  useChanges(session);
  const mesh = subject instanceof AbstractMesh && subject.getTotalVertices() > 0 ? subject : null;
  // A file has no node for one material of a mesh, and so nowhere to keep its settings.
  const node = isPrimitive(subject) ? subject.parent! : subject;
  const entity = session.tree.entityOn(node);
  const inherited = inheritedBy(node);
  const portalMode = mesh ? session.manager.getPortalMode(mesh) : (inherited.portalMode ?? "static");
  return (
    <>
      <DiagnosticList session={session} about={subject} />
      {entity && <LinkRow session={session} label="Stands For" subject={entity} />}
      {mesh && <Verdict session={session} subject={mesh} />}
      {node !== subject && (
        <LinkRow session={session} label="Part Of" help="The rows below are that node's." subject={node} />
      )}
      {session.editor.canTakeRole(node) && session.manager.rooms.length > 0 && (
        <OwnerRow session={session} subject={node} />
      )}
      <SettingRows
        session={session}
        kind="node"
        omit={["role", "lightmapPage", "lightmapUvSet"]}
        values={getSettings(node, "node")}
        fallbacks={{ ignoreOcclusion: false, mergingMode: "inherit", ...inherited, portalMode }}
        onChange={(changes, label) => session.editor.set(node, "node", changes, label)}
      />
      {(session.editor.canTakeRole(node) || session.editor.merging.groups.includes(node)) &&
        node.getChildren().length > 0 && <GroupMerging session={session} subject={node} />}
    </>
  );
}

function OwnerRow({ session, subject: node }: SectionProps<Node>): ReactElement {
  const { membership } = session.editor;
  return (
    <EntityRow
      session={session}
      label="Belongs To"
      help="The room that it is below. It is also drawn from any other room that it reaches into."
      value={membership.ownerOf(node)}
      choices={() => [null, ...session.manager.rooms].filter((room) => membership.canMoveToRoom(node, room))}
      onChange={(room) => membership.moveToRoom(node, room)}
    />
  );
}

function GroupMerging({ session, subject: node }: SectionProps<Node>): ReactElement {
  const { editor } = session;
  if (editor.merging.groups.includes(node)) return <MergeRows session={session} group={node} />;
  const help = "Let the meshes below this node be merged into a few.";
  return (
    <ActionRow
      session={session}
      actions={[{ label: "Make Merge Group", help, run: () => editor.makeMergeGroup(node) }]}
    />
  );
}

/** Why a mesh is drawn or culled just now. */
function Verdict({ session, subject: mesh }: SectionProps<AbstractMesh>): ReactElement {
  useTicks(session);
  const { drawn, reason, message, rooms, portals } = session.manager.explain(mesh);
  return (
    <>
      <div role="group" aria-label="Just Now">
        <TextPropertyLine
          label="Just Now"
          value={drawn ? "Drawn" : reason === "occluded" ? "Occluded" : "Not drawn"}
        />
        <Note text={message} />
      </div>
      <LinkListRow
        session={session}
        label="Rooms"
        help="Those from which it is seen directly."
        subjects={rooms}
      />
      <LinkListRow
        session={session}
        label="Seen Through"
        help="From the camera outwards."
        subjects={portals}
      />
    </>
  );
}
