import { SpinButton, Switch } from "@babylonjs/inspector";
import { Input } from "@fluentui/react-components";
import type { ReactElement, SyntheticEvent } from "react";
import type { Session } from "../session.js";
import { EditRow, type Attempt } from "./edit-row.js";
import { useLiveValue } from "./hooks.js";
import { useRowStyles } from "./styles.js";

/** The Inspector's number fields also take arithmetic expressions, such as `3 / 4`. */
const EXPRESSION = /^[\s.+\-*/()]*\d[\d\s.+\-*/()e]*$/i;
/** As many digits as a field shows. With more, merely leaving it would commit the rounded value. */
const DIGITS = 4;

interface NumberFieldProps {
  readonly value: number;
  readonly onChange: (value: number) => void;
  readonly attempt: Attempt;
  readonly step?: number;
  readonly unit?: string;
  readonly disabled?: boolean;
  readonly className?: string;
}

/** It is given no range, because the Inspector would drop a value outside it without saying why. */
export function NumberField({
  value,
  onChange,
  attempt,
  className,
  ...rest
}: NumberFieldProps): ReactElement {
  const styles = useRowStyles();
  const refuseText = ({ target }: SyntheticEvent): void => {
    const text = (target as HTMLInputElement).value;
    if (EXPRESSION.test(text)) return;
    attempt(() => {
      throw new RangeError(`"${text}" is not a number.`);
    });
  };
  return (
    <div onBlurCapture={refuseText} onKeyDownCapture={(event) => event.key === "Enter" && refuseText(event)}>
      <SpinButton
        step={0.05}
        {...rest}
        className={className ?? styles.control}
        value={Number(value.toFixed(DIGITS)) + 0}
        onChange={(typed) => attempt(() => onChange(typed))}
      />
    </div>
  );
}

interface TextFieldProps {
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly disabled: boolean;
  readonly className: string;
}

/** Commits on Enter or on leaving. The Inspector's own would make a step of every letter. */
export function TextField({ value, onChange, ...rest }: TextFieldProps): ReactElement {
  return (
    <Input
      {...rest}
      key={value}
      size="small"
      input={{ style: { textAlign: "right" } }}
      defaultValue={value}
      onBlur={({ target }) => target.value !== value && onChange(target.value)}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
    />
  );
}

interface CoordinateFieldsProps {
  readonly values: readonly number[];
  readonly onChange: (values: number[]) => void;
  readonly attempt: Attempt;
}

export function CoordinateFields({ values, onChange, attempt }: CoordinateFieldsProps): ReactElement[] {
  const styles = useRowStyles();
  return values.map((value, axis) => (
    <NumberField
      key={axis}
      className={styles.shortControl}
      value={value}
      attempt={attempt}
      onChange={(typed) => onChange(values.with(axis, typed))}
    />
  ));
}

interface ToolSwitchProps<Key extends string> {
  readonly session: Session;
  readonly label: string;
  readonly help: string;
  readonly target: Record<Key, boolean>;
  readonly property: Key;
}

/** A switch for something that is no part of the level, and so is neither saved nor undone. */
export function ToolSwitch<Key extends string>({
  target,
  property,
  ...row
}: ToolSwitchProps<Key>): ReactElement {
  const value = useLiveValue(row.session, () => target[property]);
  return (
    <EditRow {...row}>
      {(attempt) => <Switch value={value} onChange={(on) => attempt(() => (target[property] = on))} />}
    </EditRow>
  );
}
