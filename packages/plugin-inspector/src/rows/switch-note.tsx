import { captureAuthoredSettings, captureSettings, PROPERTIES } from "@babylon-portals/core/edit";
import type { Node } from "@babylonjs/core/node.js";
import type { ReactElement } from "react";
import { Note } from "./note.js";

/** Says so if the game has switched a portal or an occluder, since the row above then shows what is not saved. */
export function SwitchNote({ node, kind }: { node: Node; kind: "portal" | "occluder" }): ReactElement | null {
  const { key } = PROPERTIES[kind].active;
  const [now, authored] = [captureSettings(node)[key] ?? true, captureAuthoredSettings(node)[key] ?? true];
  return now === authored ? null : (
    <Note text="The game has changed Active. Saving keeps what was set here or in the file." />
  );
}
