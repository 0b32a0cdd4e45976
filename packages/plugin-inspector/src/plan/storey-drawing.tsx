import type { Portal, Room } from "@babylon-portals/core";
import type { Storey } from "@babylon-portals/core/debug";
import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { memo, type ReactElement } from "react";
import type { Entity } from "../editing/level-editor.js";
import { nameOf } from "../explorer/names.js";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";

const useStyles = makeStyles({
  shape: { cursor: "pointer", vectorEffect: "non-scaling-stroke", outline: "none", strokeLinejoin: "round" },
  room: {
    fill: tokens.colorNeutralBackground1,
    stroke: tokens.colorNeutralForeground3,
    strokeWidth: "3px",
    // The fill then covers the lines between the room's own cells.
    paintOrder: "stroke",
    ":hover": { fill: tokens.colorBrandBackground2Hover },
  },
  selectedRoom: { fill: tokens.colorBrandBackground, ":hover": { fill: tokens.colorBrandBackground } },
  portal: {
    fill: "none",
    stroke: tokens.colorPaletteGreenBorderActive,
    strokeWidth: "4px",
    ":hover": { strokeWidth: "7px" },
  },
  selectedPortal: { stroke: tokens.colorPaletteMarigoldBorderActive, strokeWidth: "7px" },
});

interface StoreyDrawingProps {
  readonly session: Session;
  readonly storey: Storey;
  readonly selected: Entity | null;
}

/** A storey's rooms and portals as SVG paths, in the world's x and z. A click selects one, and a double click goes there. */
export const StoreyDrawing = memo(function StoreyDrawing({
  session,
  storey,
  selected,
}: StoreyDrawingProps): ReactElement {
  const styles = useStyles();
  const draw = (
    subject: Room | Portal,
    label: string,
    polygons: readonly (readonly (readonly number[])[])[],
    ...classes: (string | false)[]
  ): ReactElement => (
    <path
      key={subject.node.uniqueId}
      role="button"
      aria-pressed={subject === selected}
      className={mergeClasses(styles.shape, ...classes)}
      d={polygons.map((corners) => `M${corners.join("L")}Z`).join("")}
      onClick={() => session.select(subject)}
      onDoubleClick={() => goTo(subject)}
    >
      <title>{label}</title>
    </path>
  );
  return (
    <>
      {Array.from(storey.rooms, ([room, section]) =>
        draw(room, nameOf(room), section, styles.room, room === selected && styles.selectedRoom),
      )}
      {Array.from(storey.portals, ([portal, corners]) =>
        draw(
          portal,
          `${portal.room ? nameOf(portal.room) : "Portal"} ${nameOf(portal)}`,
          [corners.map(({ x, z }) => [x, z])],
          styles.portal,
          portal === selected && styles.selectedPortal,
        ),
      )}
    </>
  );
});
