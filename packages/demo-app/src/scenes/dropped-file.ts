import { findRooms, type RoomManager } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import type { LevelBuilder, OnProgress } from "../stage/level.js";
import { addLighting } from "../stage/lighting.js";
import { loadGltfLevel } from "./gltf-level.js";

/** The share of the progress bar that loading takes. The search for rooms takes the rest. */
const LOAD_SHARE = 0.3;

/** A model with no rooms gets them found. */
export function builderOf(file: File): LevelBuilder {
  return async (scene, onProgress) => {
    addLighting(scene, false);
    const onLoadProgress: OnProgress = (step, fraction) => onProgress(step, fraction * LOAD_SHARE);
    const level = await loadGltfLevel(file, scene, onLoadProgress, { logDiagnostics: false });
    const { manager } = level;
    const summary =
      manager.rooms.length > 0 ? "This model has its own rooms." : await search(manager, onProgress);
    return { ...level, summary, metre: metreOf(manager) };
  };
}

async function search(manager: RoomManager, onProgress: OnProgress): Promise<string> {
  const skipping = new AbortController();
  const { signal } = skipping;
  const report = (done: number): void =>
    onProgress("find", LOAD_SHARE + done * (1 - LOAD_SHARE), () => skipping.abort());
  report(0);
  try {
    return (await findRooms(manager, { signal, onProgress: report })).message;
  } catch (error) {
    if (!signal.aborted) throw error;
    return "You skipped the search for rooms. The editor can run it later.";
  }
}

/** One unit of a found room's node is a metre. Any other level is taken to be in metres, as glTF says. */
function metreOf({ rooms }: RoomManager): number {
  const found = rooms.find(({ node }) => getSettings(node, "room").cells !== null);
  return Math.cbrt(Math.abs(found?.node.computeWorldMatrix(true).determinant() ?? 1));
}
