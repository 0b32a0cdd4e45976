import { makeStyles, tokens } from "@fluentui/react-components";

/** That of the Inspector's own controls, so that ours line up with them. */
const CONTROL_WIDTH = "150px";

export const useRowStyles = makeStyles({
  controls: { display: "flex", alignItems: "center", columnGap: tokens.spacingHorizontalXS },
  control: { width: CONTROL_WIDTH, minWidth: 0, boxSizing: "border-box" },
  narrowControl: { width: "104px", minWidth: 0, boxSizing: "border-box" },
  shortControl: { width: "64px", flexShrink: 0 },
  slider: { width: "82px", minWidth: 0 },
  buttons: {
    display: "flex",
    flexWrap: "wrap",
    gap: tokens.spacingHorizontalXS,
    padding: `${tokens.spacingVerticalXS} 0`,
    "> button": { flex: "1 1 auto", minWidth: 0 },
  },
  note: {
    display: "block",
    padding: `${tokens.spacingVerticalXS} 0`,
    color: tokens.colorNeutralForeground3,
    overflowWrap: "anywhere",
    whiteSpace: "pre-wrap",
  },
  refusal: { color: tokens.colorStatusDangerForeground1 },
  indented: { paddingLeft: tokens.spacingHorizontalL },
  list: {
    display: "flex",
    flexDirection: "column",
    alignItems: "flex-start",
    rowGap: tokens.spacingVerticalXXS,
    overflowWrap: "anywhere",
  },
});
