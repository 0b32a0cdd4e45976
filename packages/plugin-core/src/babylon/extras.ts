import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NODE_PROPERTIES, type Declaration, type ValueOf } from "../format/properties.js";
import { readSetting, type Extras } from "../format/settings.js";

/** For nodes whose `metadata` is the user's string or number, which has no room for extras. */
const extrasAside = new WeakMap<Node, Extras>();

const loadedExtras = new WeakMap<Node, Extras | null>();

const observables = new WeakMap<Scene, Observable<SettingsChange>>();

export interface SettingsChange {
  readonly node: Node;
  /** The extras keys that were written or removed. */
  readonly keys: readonly string[];
}

interface Metadata {
  gltf?: { extras?: unknown };
}

export function extrasOf(node: Node): Extras | null {
  const metadata: unknown = node.metadata;
  if (metadata === null || metadata === undefined) return null;
  if (typeof metadata !== "object") return extrasAside.get(node) ?? null;
  const extras = (metadata as Metadata).gltf?.extras;
  return typeof extras === "object" ? (extras as Extras | null) : null;
}

/** A node's extras before `changeSettings` first changed them. */
export function extrasAsLoaded(node: Node): Extras | null {
  return loadedExtras.has(node) ? loadedExtras.get(node)! : extrasOf(node);
}

/** Fires after each `changeSettings` on a node of this scene. */
export function onSettingsChanged(scene: Scene): Observable<SettingsChange> {
  if (!observables.has(scene)) observables.set(scene, new Observable());
  return observables.get(scene)!;
}

/** The one way in which a setting is written: it is stored, and the scene's managers are told. Undefined removes a key. */
export function changeSettings(node: Node, changes: Extras): void {
  storeExtras(node, changes);
  const keys = Object.keys(changes);
  if (keys.length > 0) observables.get(node.getScene())?.notifyObservers({ node, keys });
}

/** Settings are kept where the glTF loader puts them, so that Babylon's serialisers keep them too. */
function storeExtras(node: Node, changes: Extras): void {
  if (!loadedExtras.has(node)) loadedExtras.set(node, extrasOf(node));
  const entries = Object.entries({ ...extrasOf(node), ...changes });
  const extras = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  const metadata: unknown = node.metadata ?? {};
  if (typeof metadata !== "object") {
    extrasAside.set(node, extras);
    return;
  }
  const gltf = { ...(metadata as Metadata).gltf, extras };
  // Clones share their metadata. It is replaced where it is only the loader's, and kept where the user may hold it.
  if (Object.keys(metadata!).every((key) => key === "gltf")) node.metadata = { gltf };
  else (metadata as Metadata).gltf = gltf;
}

/** A setting of the nearest node, from this one up, that has it. */
export function inheritedSetting<P extends Declaration>(property: P, node: Node): ValueOf<P> | null {
  for (let above: Node | null = node; above; above = above.parent) {
    const value = readSetting(property, extrasOf(above));
    if (value !== null) return value;
  }
  return null;
}

export function explicitRoleOf(node: Node): ValueOf<typeof NODE_PROPERTIES.role> {
  return readSetting(NODE_PROPERTIES.role, extrasOf(node));
}
