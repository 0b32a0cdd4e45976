import { Occluder, Portal, Room } from "@babylon-portals/core";
import { makeStyles, tokens } from "@fluentui/react-components";
import {
  BuildingRegular,
  CheckmarkCircleFilled,
  CircleHintRegular,
  CubeRegular,
  DoorArrowRightRegular,
  DoorRegular,
  EyeFilled,
  ShieldRegular,
  VideoFilled,
} from "@fluentui/react-icons";
import type { ReactElement } from "react";
import type { Entity } from "../editing/level-editor.js";
import { useLiveValue } from "../rows/hooks.js";
import { SeverityIcon } from "../rows/severity-icon.js";
import type { Session } from "../session.js";
import { useRevealedRow } from "../shell/reveal-row.js";
import type { Marks } from "./marks.js";

const LOOKS = {
  "Camera's room": <VideoFilled color={tokens.colorBrandForeground1} />,
  "Visible room": <EyeFilled color={tokens.colorPaletteGreenForeground1} />,
  Room: <CubeRegular />,
  Portal: <DoorArrowRightRegular />,
  "Closed portal": <DoorRegular color={tokens.colorNeutralForegroundDisabled} />,
  Group: <BuildingRegular />,
  Occluder: <ShieldRegular />,
  "Inactive occluder": <ShieldRegular color={tokens.colorNeutralForegroundDisabled} />,
};

const PROOFS = {
  "proven closed": <CheckmarkCircleFilled color={tokens.colorPaletteGreenForeground1} />,
  "has gaps": <CircleHintRegular color={tokens.colorPaletteMarigoldForeground1} />,
};

const useStyles = makeStyles({
  icon: { position: "relative", display: "flex" },
  badge: {
    position: "absolute",
    right: "-3px",
    bottom: "-3px",
    display: "flex",
    fontSize: "13px",
    borderRadius: tokens.borderRadiusCircular,
    backgroundColor: tokens.colorNeutralBackground1,
  },
});

function lookOf(entity: Entity, { cameraRoom, visibleRooms }: Marks): keyof typeof LOOKS {
  if (entity instanceof Portal) return entity.active ? "Portal" : "Closed portal";
  if (entity instanceof Occluder) return entity.active ? "Occluder" : "Inactive occluder";
  if (!(entity instanceof Room)) return "Group";
  return entity === cameraRoom ? "Camera's room" : visibleRooms.has(entity) ? "Visible room" : "Room";
}

/** Each icon subscribes to its own state, so a moving camera re-renders a few icons and never the tree. */
export function ItemIcon({ session, entity }: { session: Session; entity: Entity }): ReactElement {
  const styles = useStyles();
  const look = useLiveValue(session, () => lookOf(entity, session.marks));
  const severity = useLiveValue(session, () => session.marks.severityOf(entity.node));
  const inRow = useRevealedRow(useLiveValue(session, () => session.selected === entity));
  const isClosed = useLiveValue(session, () =>
    entity instanceof Room ? session.proofs.of(entity)?.isClosed : undefined,
  );
  const proof = isClosed === undefined ? undefined : isClosed ? "proven closed" : "has gaps";
  const badge = severity ? <SeverityIcon severity={severity} /> : proof && PROOFS[proof];
  return (
    <span
      ref={inRow}
      className={styles.icon}
      role="img"
      aria-label={[look, severity, proof].filter(Boolean).join(", ")}
    >
      {LOOKS[look]}
      {badge && <span className={styles.badge}>{badge}</span>}
    </span>
  );
}
