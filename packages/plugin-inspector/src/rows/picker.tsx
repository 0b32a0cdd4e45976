import { Combobox, Option } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";

/** A list of every room would take seconds to open in a large level, so the rest are found by typing. */
const MOST_OPTIONS = 40;

interface PickerProps<Choice> {
  /** Undefined if the picker stands for a command, and shows only its placeholder. */
  readonly value: Choice | undefined;
  readonly placeholder?: string;
  /** Called only while the list is open. */
  readonly choices: () => readonly Choice[];
  readonly textOf: (choice: Choice) => string;
  readonly onChange: (choice: Choice) => void;
  readonly disabled?: boolean;
  readonly className: string;
}

/** Chooses one of a list that may be long. */
export function Picker<Choice>({
  value,
  choices,
  textOf,
  onChange,
  ...rest
}: PickerProps<Choice>): ReactElement {
  const [search, setSearch] = useState<string | null>(null);
  const [isOpen, setIsOpen] = useState(false);
  const isMatch = (choice: Choice): boolean =>
    textOf(choice)
      .toLowerCase()
      .includes(search?.toLowerCase() ?? "");
  const matches = isOpen ? choices().filter(isMatch) : [];
  return (
    <Combobox
      {...rest}
      freeform
      size="small"
      input={{ style: { minWidth: 0, textAlign: "right" } }}
      positioning={{ align: "end", matchTargetSize: undefined }}
      open={isOpen}
      value={search ?? (value === undefined ? "" : textOf(value))}
      selectedOptions={[String(matches.indexOf(value as Choice))]}
      onOpenChange={(_, { open }) => setIsOpen(open)}
      onFocus={({ target }) => target.select()}
      onChange={({ target }) => setSearch(target.value)}
      onBlur={() => setSearch(null)}
      onOptionSelect={(_, { optionValue }) => {
        if (optionValue === undefined || !(Number(optionValue) in matches)) return;
        setSearch(null);
        onChange(matches[Number(optionValue)]);
      }}
    >
      {matches.slice(0, MOST_OPTIONS).map((choice, index) => (
        <Option key={`${index} ${textOf(choice)}`} value={String(index)}>
          {textOf(choice)}
        </Option>
      ))}
      {matches.length > MOST_OPTIONS && <Option disabled>Type to find more</Option>}
      {isOpen && matches.length === 0 && <Option disabled>Nothing to choose</Option>}
    </Combobox>
  );
}
