import type { RoomManager } from "@babylon-portals/core";
import type { Property } from "@babylon-portals/core/edit";
import { Slider, StringDropdown, Switch } from "@babylonjs/inspector";
import type { ReactElement } from "react";
import type { Attempt } from "./edit-row.js";
import { NumberField, TextField } from "./fields.js";
import { labelOf } from "./labels.js";
import { RoomPicker } from "./room-picker.js";
import { useRowStyles } from "./styles.js";

export type SettingValue = boolean | number | string;

/** A range up to this wide gets a slider. */
const WIDEST_SLIDER = 32;
/** The text settings that name another room, by extras key. */
const ROOM_REFERENCES = new Set(["linked_room", "source_room", "room_hint"]);

interface SettingControlProps {
  readonly manager: RoomManager;
  readonly property: Exclude<Property, { type: "points" }>;
  readonly value: SettingValue;
  readonly onChange: (value: SettingValue) => void;
  readonly attempt: Attempt;
  readonly disabled: boolean;
  /** Leaves more room for a long label. */
  readonly isNarrow: boolean;
}

/** The control that suits a setting's declaration. */
export function SettingControl(props: SettingControlProps): ReactElement {
  const { manager, property, value, onChange, attempt, disabled, isNarrow } = props;
  const styles = useRowStyles();
  const width = isNarrow ? styles.narrowControl : styles.control;
  const common = { disabled, onChange: (given: SettingValue): void => attempt(() => onChange(given)) };
  const dropdown = (
    choices: readonly string[],
    chosen: string,
    choose: (choice: string) => void,
  ): ReactElement => (
    <StringDropdown
      className={width}
      disabled={disabled}
      options={choices.map((choice) => ({ label: labelOf(choice), value: choice }))}
      value={chosen}
      onChange={choose}
    />
  );

  switch (property.type) {
    case "boolean":
      // A setting that can be unset already has a switch for that, and two switches in a row would be confusing.
      return property.default === null ? (
        dropdown(["yes", "no"], value ? "yes" : "no", (choice) => common.onChange(choice === "yes"))
      ) : (
        <Switch {...common} value={value === true} />
      );
    case "choice":
      return dropdown(property.choices, String(value), common.onChange);
    case "text":
      return ROOM_REFERENCES.has(property.key) ? (
        <RoomPicker {...common} className={width} manager={manager} value={String(value)} />
      ) : (
        <TextField {...common} className={width} value={String(value)} />
      );
    case "number":
    case "integer": {
      const { min, max } = property;
      const number = { value: Number(value), step: property.type === "integer" ? 1 : 0.05, disabled };
      const hasSlider = !isNarrow && max - min <= WIDEST_SLIDER;
      return (
        <>
          {hasSlider && <Slider {...number} {...common} className={styles.slider} min={min} max={max} />}
          <NumberField
            {...number}
            className={hasSlider ? styles.shortControl : width}
            attempt={attempt}
            onChange={onChange}
          />
        </>
      );
    }
  }
}
