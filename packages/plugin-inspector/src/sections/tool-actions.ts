// The buttons that say what the next click in the view does.
import type { Portal } from "@babylon-portals/core";
import type { Action } from "../rows/edit-row.js";
import type { Session } from "../session.js";
import type { Tool } from "../view/tool.js";
import { fitTool } from "../view/tools.js";

export function toolAction(session: Session, tool: Tool, help: string): Action {
  const isOn = session.tool?.name === tool.name && session.tool.subject === tool.subject;
  return { label: tool.name, help, isOn, run: () => (session.tool = isOn ? null : tool) };
}

/** Fits this portal, or with null any, to an opening. */
export function fitAction(session: Session, portal: Portal | null): Action {
  const help = portal
    ? "Then click through a doorway or a window, to fit this portal to it."
    : "Then click through a doorway or a window, to make a portal in it or resize the one that is there.";
  return {
    ...toolAction(session, fitTool(session, portal), help),
    disabled: session.manager.rooms.length === 0,
  };
}
