import type { RoomManager } from "@babylon-portals/core";
import { Combobox, Option } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";

/** A list of every room would take seconds to open in a large level, so the rest are found by typing. */
const MOST_OPTIONS = 40;

interface RoomPickerProps {
  readonly manager: RoomManager;
  readonly value: string;
  readonly onChange: (name: string) => void;
  readonly disabled: boolean;
  readonly className: string;
}

/** Chooses a room by name; "" leaves the choice to the manager. */
export function RoomPicker({ manager, value, onChange, disabled, className }: RoomPickerProps): ReactElement {
  const [search, setSearch] = useState<string | null>(null);
  const isMatch = (name: string): boolean => name.toLowerCase().includes(search?.toLowerCase() ?? "");
  const names = [...new Set(["", ...manager.rooms.map((room) => room.name)])].filter(isMatch);
  const textOf = (name: string): string => name || "(automatic)";
  return (
    <Combobox
      freeform
      size="small"
      className={className}
      input={{ style: { minWidth: 0, textAlign: "right" } }}
      disabled={disabled}
      value={search ?? textOf(value)}
      selectedOptions={[value]}
      onFocus={({ target }) => target.select()}
      onChange={({ target }) => setSearch(target.value)}
      onBlur={() => setSearch(null)}
      onOptionSelect={(_, { optionValue }) => {
        if (optionValue === undefined) return;
        setSearch(null);
        onChange(optionValue);
      }}
    >
      {names.slice(0, MOST_OPTIONS).map((name) => (
        <Option key={name} value={name}>
          {textOf(name)}
        </Option>
      ))}
      {names.length > MOST_OPTIONS && <Option disabled>Type to find more</Option>}
    </Combobox>
  );
}
