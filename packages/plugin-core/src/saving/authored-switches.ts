// A game opens and closes portals, and switches occluders, through the same settings that an author edits.
import type { Node } from "@babylonjs/core/node.js";
import { changeSettings, extrasAsLoaded, extrasOf } from "../babylon/extras.js";
import { OCCLUDER_PROPERTIES, PORTAL_PROPERTIES } from "../format/properties.js";
import type { Extras } from "../format/settings.js";
import type { RoomManager } from "../room-manager.js";
import { settingsAmong } from "./saved-extras.js";

const SWITCH_KEYS: readonly string[] = [PORTAL_PROPERTIES.active.key, OCCLUDER_PROPERTIES.active.key];

const authored = new WeakMap<Node, Extras>();

/** Takes the present values of these settings as the author's. */
export function noteAuthored(node: Node, keys: readonly string[]): void {
  for (const key of SWITCH_KEYS)
    if (keys.includes(key)) authored.set(node, { ...authored.get(node), [key]: extrasOf(node)?.[key] });
}

function authoredValueOf(node: Node, key: string): unknown {
  const given = authored.get(node);
  return given && key in given ? given[key] : extrasAsLoaded(node)?.[key];
}

/**
 * As `captureSettings`, but `active` is what the file, `setSettings`, `restoreSettings` or `applyEdits` last made it, and
 * not what the game has assigned to `portal.active` or `occluder.active` since.
 */
export function captureAuthoredSettings(node: Node): Extras {
  const switches = Object.fromEntries(SWITCH_KEYS.map((key) => [key, authoredValueOf(node, key)]));
  const settings = Object.entries({ ...settingsAmong(extrasOf(node)), ...switches });
  return Object.fromEntries(settings.filter(([, value]) => value !== undefined));
}

/**
 * Runs a function with every portal and occluder switched as its author set it, and then as the game had it again.
 *
 * @example
 * ```ts
 * const bytes = asAuthored(manager, () => saveLevel(manager, originalBytes));
 * ```
 */
export function asAuthored<T>(manager: RoomManager, run: () => T): T {
  const { scene } = manager;
  const switched = [...scene.transformNodes, ...scene.meshes].flatMap((node) =>
    SWITCH_KEYS.map((key) => ({
      node,
      key,
      byGame: extrasOf(node)?.[key],
      byAuthor: authoredValueOf(node, key),
    })).filter(({ byGame, byAuthor }) => byGame !== byAuthor),
  );
  for (const { node, key, byAuthor } of switched) changeSettings(node, { [key]: byAuthor });
  try {
    return run();
  } finally {
    for (const { node, key, byGame, byAuthor } of switched)
      if (authoredValueOf(node, key) === byAuthor) changeSettings(node, { [key]: byGame });
  }
}
