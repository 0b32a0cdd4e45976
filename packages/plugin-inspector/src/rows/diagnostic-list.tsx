import type { Diagnostic } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import { Caption1, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";
import { useLiveValue } from "./hooks.js";
import { LongList } from "./long-list.js";
import { SeverityIcon } from "./severity-icon.js";

const useStyles = makeStyles({
  entry: {
    display: "grid",
    gridTemplateColumns: "16px 1fr",
    columnGap: tokens.spacingHorizontalS,
    width: "100%",
    padding: tokens.spacingHorizontalXS,
    border: "none",
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorSubtleBackground,
    color: tokens.colorNeutralForeground1,
    fontSize: "16px",
    ":enabled:hover": { backgroundColor: tokens.colorSubtleBackgroundHover, cursor: "pointer" },
  },
});

/** The faults of one node, or else of the whole level. A click selects a fault's node and takes the camera to it. */
export function DiagnosticList({ session, about }: { session: Session; about?: Node }): ReactElement | null {
  const styles = useStyles();
  const all = useLiveValue(session, () => session.marks.diagnostics);
  const diagnostics = about ? all.filter(({ node }) => node === about) : all;
  if (about && diagnostics.length === 0) return null;

  const show = (node: Node): void => {
    const subject = session.tree.entityOn(node) ?? node;
    session.select(subject);
    goTo(subject);
  };
  const render = ({ severity, code, message, node }: Diagnostic): ReactElement => (
    <button type="button" className={styles.entry} disabled={!node} onClick={() => node && show(node)}>
      <SeverityIcon severity={severity} />
      <Caption1>
        <b>{code}</b> {message}
      </Caption1>
    </button>
  );
  return <LongList items={diagnostics} render={render} />;
}
