import type { Portal } from "@babylon-portals/core";
import type { Action } from "../rows/edit-row.js";
import type { Session } from "../session.js";

/** The button that has the next click in the view fit this portal, or with null any, to an opening. */
export function fitAction(session: Session, portal: Portal | null): Action {
  const isOn = session.fitting?.portal === portal;
  return {
    label: "Fit to Opening",
    help: portal
      ? "Then click through a doorway or a window, to fit this portal to it."
      : "Then click through a doorway or a window, to make a portal in it or resize the one that is there.",
    isOn,
    run: () => (session.fitting = isOn ? null : { portal }),
  };
}
