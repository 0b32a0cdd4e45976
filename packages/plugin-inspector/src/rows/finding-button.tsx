import type { Severity } from "@babylon-portals/core";
import { Caption1, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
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
    textAlign: "left",
    ":enabled:hover": { backgroundColor: tokens.colorSubtleBackgroundHover, cursor: "pointer" },
  },
});

interface FindingProps {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** For an entry that unfolds others. */
  readonly isOpen?: boolean;
  /** Without it, there is nothing to go to. */
  readonly onClick?: () => void;
}

/** One fault of a level, as an entry of a list. */
export function FindingButton({ severity, code, message, isOpen, onClick }: FindingProps): ReactElement {
  const styles = useStyles();
  return (
    <button
      type="button"
      className={styles.entry}
      aria-expanded={isOpen}
      disabled={!onClick}
      onClick={onClick}
    >
      <SeverityIcon severity={severity} />
      <Caption1>
        <b>{code}</b> {message}
      </Caption1>
    </button>
  );
}
