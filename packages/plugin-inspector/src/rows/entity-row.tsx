import type { ReactElement } from "react";
import type { Entity } from "../editing/level-editor.js";
import { nameOf } from "../explorer/names.js";
import type { Session } from "../session.js";
import { EditRow } from "./edit-row.js";
import { Picker } from "./picker.js";
import { useRowStyles } from "./styles.js";

interface EntityRowProps<Choice extends Entity | null> {
  readonly session: Session;
  readonly label: string;
  readonly help: string;
  /** Left out for a row that is a command. */
  readonly value?: Choice;
  /** Only those that `onChange` would take. */
  readonly choices: () => readonly Choice[];
  readonly onChange: (choice: Choice) => void;
}

/** A row that chooses a room or a group, or with null none. */
export function EntityRow<Choice extends Entity | null>(props: EntityRowProps<Choice>): ReactElement {
  const { value, choices, onChange, ...row } = props;
  const styles = useRowStyles();
  return (
    <EditRow {...row}>
      {(attempt) => (
        <Picker<Choice>
          className={styles.control}
          placeholder="Choose…"
          value={value}
          choices={choices}
          textOf={(choice) => (choice ? nameOf(choice) : "(none)")}
          onChange={(choice) => choice !== value && attempt(() => onChange(choice))}
        />
      )}
    </EditRow>
  );
}
