import { findRooms, type FindRoomsOptions, RoomManager } from "@babylon-portals/core";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { ManagerOptions } from "../support/converted.js";
import { descendants, group, type LevelNode } from "../support/levels/level-node.js";
import { type Stage, stageLevel, type StageOptions } from "../support/stage.js";

const MARKER = /^(portal|bound)_|-portal$/;

/** A level's drawn meshes, all below its root. No node between them may have a transform. */
export function stripped(level: LevelNode, placement: Partial<LevelNode> = {}): LevelNode {
  const meshes = descendants(level).filter(({ name, shapes }) => shapes && !MARKER.test(name));
  const { name, position, rotation, scaling } = level;
  return group(name, meshes, { position, rotation, scaling, ...placement });
}

/** Occluders are off unless they are asked for, so that they hide no fault of the rooms. */
export async function findIn(stage: Stage, options: FindRoomsOptions = {}, managerOptions?: ManagerOptions) {
  const manager = new RoomManager(stage.scene, { occlusionBackOff: false, ...managerOptions });
  const report = await findRooms(manager, { bakeOccluders: false, ...options });
  return { stage, manager, report, indoors: report.rooms.filter(({ storey }) => storey !== null) };
}

export function findInLevel(level: LevelNode, options: StageOptions & FindRoomsOptions = {}) {
  const { handedness, projection, ...findOptions } = options;
  const stage = stageLevel(level, { handedness, projection });
  // The search works in the space of the top node, which would take the level's own turn away.
  stage.root.parent = new TransformNode("top", stage.scene);
  return findIn(stage, findOptions);
}
