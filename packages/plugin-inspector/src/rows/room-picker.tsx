import type { RoomManager } from "@babylon-portals/core";
import type { ReactElement } from "react";
import { Picker } from "./picker.js";

interface RoomPickerProps {
  readonly manager: RoomManager;
  readonly value: string;
  readonly onChange: (name: string) => void;
  readonly disabled: boolean;
  readonly className: string;
}

/** Chooses a room by name; "" leaves the choice to the manager. */
export function RoomPicker({ manager, ...rest }: RoomPickerProps): ReactElement {
  return (
    <Picker
      {...rest}
      choices={() => [...new Set(["", ...manager.rooms.map((room) => room.name)])]}
      textOf={(name) => name || "(automatic)"}
    />
  );
}
