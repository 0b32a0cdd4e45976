import { cellFacesOf, type Room } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { PropertyLine, TextPropertyLine } from "@babylonjs/inspector";
import { Body1, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { joinRooms, neighboursOf, whyNotJoinable } from "../editing/room-joining.js";
import { renameRoom } from "../editing/room-names.js";
import { isFound } from "../editing/room-space.js";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { ActionRow } from "../rows/edit-row.js";
import { EntityRow } from "../rows/entity-row.js";
import { LinkListRow, LinkRow, SelectLink } from "../rows/links.js";
import { PointRows } from "../rows/point-rows.js";
import { RoomProofRows } from "../rows/proof-rows.js";
import { SettingRows } from "../rows/setting-rows.js";
import { SnappingRows } from "../rows/snapping-rows.js";
import { splitRoomTool, takeMeshesTool } from "../view/tools.js";
import { fitAction, toolAction } from "./tool-actions.js";
import type { SectionProps } from "./section-props.js";

export function RoomSettings({ session, subject: room }: SectionProps<Room>): ReactElement {
  const { manager, editor } = session;
  const { membership } = editor;
  const { node, name, simplify, priority } = room;
  return (
    <>
      <DiagnosticList session={session} about={node} />
      <LinkRow session={session} label="Node" subject={node} />
      <SettingRows
        session={session}
        kind="room"
        values={getSettings(node, "room")}
        fallbacks={{ name, simplify, priority }}
        omit={isFound(room) ? ["simplify"] : []}
        onChange={(changes, label) =>
          changes.name === undefined
            ? editor.set(node, "room", changes, label)
            : renameRoom(editor, room, changes.name)
        }
      />
      <EntityRow
        session={session}
        label="Group"
        help="The nearest group that it is in."
        value={room.groups.at(0) ?? null}
        choices={() =>
          [null, ...manager.roomGroups].filter((group) => membership.canMoveToGroup(room, group))
        }
        onChange={(group) => membership.moveToGroup(room, group)}
      />
      <EntityRow
        session={session}
        label="Join With"
        help="Make one room of this and another. The rooms next to it come first."
        choices={() =>
          [...new Set([...neighboursOf(manager, room), ...manager.rooms])].filter(
            (other) => whyNotJoinable(room, other) === null,
          )
        }
        onChange={(other) => joinRooms(editor, room, other)}
      />
      <ActionRow
        session={session}
        actions={[
          {
            ...toolAction(
              session,
              splitRoomTool(session, room),
              "Then click where a new portal is to cut it in two.",
            ),
            disabled: room.getHull() === null,
          },
          {
            label: "New Group",
            help: "Put it in a new group.",
            run: () => session.select(membership.addGroup(room)),
          },
        ]}
      />
      {isFound(room) ? (
        <div role="group" aria-label="Cells">
          <TextPropertyLine
            label="Cells"
            description="The convex parts that make up a found room."
            value={String(cellFacesOf(room).length)}
          />
        </div>
      ) : (
        <div role="group" aria-label="Planes">
          <TextPropertyLine
            label="Planes"
            description="Of the hull in use. Fewer are quicker to test."
            value={String(room.getHull()?.faces.length ?? 0)}
          />
        </div>
      )}
      <RoomProofRows session={session} room={room} />
    </>
  );
}

export function RoomHull({ session, subject: room }: SectionProps<Room>): ReactElement {
  const { rooms } = session.editor;
  const { points } = room;
  return (
    <>
      {room.getOverlaps().map(({ room: other, volume }, index) => (
        <PropertyLine
          key={index}
          label={`Overlap ${index + 1}`}
          description="The volume that both hulls hold."
        >
          <Body1 style={{ color: tokens.colorStatusDangerForeground1 }}>{volume.toFixed(2)} with </Body1>
          <SelectLink session={session} subject={other} />
        </PropertyLine>
      ))}
      <ActionRow
        session={session}
        actions={[
          {
            label: "Generate Points",
            help: isFound(room)
              ? "Use one convex hull in place of its cells, with points that can be dragged."
              : "Turn the hull in use into points that can be dragged.",
            disabled: room.getHull() === null,
            run: () => rooms.generatePoints(room),
          },
          {
            label: "Revert to Automatic",
            help: `Drop the points, so that the room's ${isFound(room) ? "cells give its shape" : "meshes give its hull"}.`,
            disabled: points.length === 0,
            run: () => rooms.revertToAutomatic(room),
          },
        ]}
      />
      {points.length > 0 && (
        <>
          <PointRows
            session={session}
            points={points.map((point) => point.asArray())}
            least={4}
            move={(index, to) => rooms.movePoint(room, index, Vector3.FromArray(to))}
            add={(beside) => rooms.addPoint(room, beside)}
            remove={(index) => rooms.removePoint(room, index)}
          />
          <SnappingRows session={session} />
        </>
      )}
    </>
  );
}

export function RoomContents({ session, subject: room }: SectionProps<Room>): ReactElement {
  const { manager, editor } = session;
  return (
    <>
      <LinkListRow
        session={session}
        label="Portals"
        help="Those that lead out of it."
        subjects={room.getPortals()}
      />
      <LinkListRow
        session={session}
        label="Meshes"
        help="Those that can be seen directly from inside it, its own or not."
        subjects={room.getMeshes()}
      />
      <LinkListRow
        session={session}
        label="PVS"
        help="The rooms that may be seen from anywhere in it, with every portal open."
        subjects={() => (manager.rooms.includes(room) ? manager.pvs.getVisibleFrom(room) : [])}
      />
      <ActionRow
        session={session}
        actions={[
          {
            label: "Add Portal",
            help: "Add a door-sized portal in the middle of the room.",
            run: () => session.select(editor.portals.add(room)),
          },
          fitAction(session, null),
          toolAction(
            session,
            takeMeshesTool(session, room),
            "Then click meshes, to move them into this room.",
          ),
        ]}
      />
    </>
  );
}
