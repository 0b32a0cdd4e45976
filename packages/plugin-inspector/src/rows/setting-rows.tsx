import { PROPERTIES, type Property, type SettingsKind, type SettingsOf } from "@babylon-portals/core/edit";
import { Switch, Tooltip } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Changes } from "../editing/edit-context.js";
import type { Session } from "../session.js";
import { EditRow } from "./edit-row.js";
import { labelOf } from "./labels.js";
import { SettingControl, type SettingValue } from "./setting-control.js";

interface SettingRowsProps<Kind extends SettingsKind> {
  readonly session: Session;
  readonly kind: Kind;
  /** With null for those that are unset. */
  readonly values: SettingsOf<Kind>;
  /** The effective values of the unset ones. Each starts from its effective value when it is switched on. */
  readonly fallbacks?: Changes<Kind>;
  readonly omit?: readonly (keyof SettingsOf<Kind>)[];
  readonly onChange: (changes: Changes<Kind>, label: string) => void;
}

/** In letters, of what fits beside a switch and a control of full width. */
const LONGEST_LABEL = 14;
const BLANKS = { boolean: true, number: 0, integer: 0, text: "", choice: "" };

/** A row for each setting in core's table, but for lists of points, which have rows of their own. */
export function SettingRows<Kind extends SettingsKind>(props: SettingRowsProps<Kind>): ReactElement[] {
  const { session, kind, omit = [], onChange } = props;
  const values = props.values as Record<string, SettingValue | null>;
  const fallbacks = (props.fallbacks ?? {}) as Partial<Record<string, SettingValue | null>>;

  return Object.entries<Property>(PROPERTIES[kind]).flatMap(([name, property]) => {
    if (property.type === "points" || omit.some((omitted) => omitted === name)) return [];
    const label = labelOf(name);
    const isOwn = values[name] !== null;
    const value = values[name] ?? fallbacks[name] ?? BLANKS[property.type];
    const change = (given: SettingValue | null): void =>
      onChange({ [name]: given } as Changes<Kind>, `Change ${label}`);
    return (
      <EditRow key={name} session={session} label={label} help={property.help}>
        {(attempt) => (
          <>
            {property.default === null && (
              <Tooltip relationship="description" content={isOwn ? "Set here" : "Unset: follows its default"}>
                <Switch
                  size="small"
                  aria-label={`Set ${label}`}
                  indicator={{ style: { margin: "4px" } }}
                  checked={isOwn}
                  onChange={(_, { checked }) => attempt(() => change(checked ? value : null))}
                />
              </Tooltip>
            )}
            <SettingControl
              manager={session.manager}
              property={property}
              value={value}
              disabled={!isOwn}
              isNarrow={label.length > LONGEST_LABEL}
              attempt={attempt}
              onChange={change}
            />
          </>
        )}
      </EditRow>
    );
  });
}
