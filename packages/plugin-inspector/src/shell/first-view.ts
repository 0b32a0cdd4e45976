import type { IShellService } from "@babylonjs/inspector";
import type { Session } from "../session.js";

const shown = new WeakSet<Session>();

/** Once for each Inspector, shows our pane and selects the camera's room. The Scene Explorer opens its tree to that room. */
export function showFirstView(session: Session, shell: IShellService, pane: string): void {
  if (shown.has(session)) return;
  shown.add(session);
  const room = session.marks.cameraRoom ?? session.manager.rooms.at(0);
  if (room) session.select(room);
  // The shell starts to listen for this in an effect of its own, which runs after ours.
  setTimeout(() => shell.sidePanes.find(({ key }) => key === pane)?.select());
}
