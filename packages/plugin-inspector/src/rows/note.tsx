import { Caption1, mergeClasses } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useRowStyles } from "./styles.js";

/** A line of small print. As a refusal it is red, and read out by screen readers. */
export function Note({ text, isRefusal }: { text: string; isRefusal?: boolean }): ReactElement {
  const styles = useRowStyles();
  return (
    <Caption1
      role={isRefusal ? "alert" : undefined}
      className={mergeClasses(styles.note, isRefusal && styles.refusal)}
    >
      {text}
    </Caption1>
  );
}
