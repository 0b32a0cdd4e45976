import type { Node } from "@babylonjs/core/node.js";
import { changeSettings, extrasAsLoaded, extrasOf } from "../babylon/extras.js";
import type { BakeOptions, OccluderBake } from "../features/occluders/bake.js";
import { SETTING_KEYS, type Settings } from "../format/properties.js";
import { PROPERTIES } from "../format/property-help.js";
import { readSettings, toExtras, type Extras } from "../format/settings.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import { noteAuthored } from "./authored-switches.js";
import { difference, settingsAmong } from "./saved-extras.js";

export type SettingsKind = keyof typeof PROPERTIES;
export type SettingsOf<Kind extends SettingsKind> = Settings<(typeof PROPERTIES)[Kind]>;

/** A node's own settings of one kind, with the table's default for each that it does not set. */
export function getSettings<Kind extends SettingsKind>(node: Node, kind: Kind): SettingsOf<Kind> {
  return { ...readSettings(PROPERTIES[kind], extrasOf(node)) };
}

/** Changes settings; null unsets one. It throws a `RangeError` that says why for a bad value, and then changes nothing. */
export function setSettings<Kind extends SettingsKind>(
  manager: RoomManager,
  node: Node,
  kind: Kind,
  changes: { readonly [Name in keyof SettingsOf<Kind>]?: SettingsOf<Kind>[Name] | null },
): void {
  const isSwitch = kind === "portal" && "active" in changes;
  const portal = isSwitch ? levelOf(manager)?.graph.portals.byNode.get(node) : undefined;
  if (portal) portal._change(changes);
  else changeSettings(node, toExtras(PROPERTIES[kind], changes as Partial<SettingsOf<Kind>>));
  if (!("active" in changes) || changes.active === undefined) return;
  const { key } = PROPERTIES[kind as "portal" | "occluder"].active;
  for (const switched of portal?._twin ? [node, portal._twin.node] : [node]) noteAuthored(switched, [key]);
}

/** All of a node's settings as they are stored, to give back to `restoreSettings`. */
export function captureSettings(node: Node): Extras {
  return settingsAmong(extrasOf(node));
}

/** The same as they were before anything here changed them. */
export function captureLoadedSettings(node: Node): Extras {
  return settingsAmong(extrasAsLoaded(node));
}

/** Makes a node's settings what they were when they were captured. Other extras are left alone. */
export function restoreSettings(manager: RoomManager, node: Node, captured: Extras): void {
  changeNodeExtras(node, difference(captureSettings(node), captured));
}

/** Works out what `manager.bakeOccluders` would, and changes nothing, so that an editor can make one step of it. */
export function prepareOccluderBake(manager: RoomManager, options: BakeOptions = {}): Promise<OccluderBake> {
  return manager._bake(options);
}

/** Null or undefined removes a key. */
export function changeNodeExtras(node: Node, changes: Extras): void {
  const keys = Object.keys(changes).filter((key) => SETTING_KEYS.has(key));
  if (keys.length === 0) return;
  changeSettings(node, Object.fromEntries(keys.map((key) => [key, changes[key] ?? undefined])));
  noteAuthored(node, keys);
}
