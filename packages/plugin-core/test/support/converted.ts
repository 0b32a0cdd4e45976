import { RoomManager } from "@babylon-portals/core";
import type { LevelNode } from "./levels/level-node.js";
import { type Stage, stageLevel, type StageOptions } from "./stage.js";

export type ManagerOptions = NonNullable<ConstructorParameters<typeof RoomManager>[1]>;

/** Converts a staged level, and gives short ways to ask about the result by node name. */
export function convertStage(stage: Stage, options?: ManagerOptions) {
  const manager = new RoomManager(stage.scene, options);
  const { diagnostics } = manager.convert();
  return {
    stage,
    manager,
    diagnostics,
    codes: diagnostics.map(({ code }) => code),
    room: (nodeName: string) => named(manager.rooms, nodeName),
    portal: (nodeName: string) => named(manager.portals, nodeName),
    roomsOf: (meshName: string) => nodeNames(manager.getRoomsOf(stage.mesh(meshName))),
    /** Each portal as `source room node > linked room node`, sorted. */
    links: () => manager.portals.map((p) => `${p.room?.node.name} > ${p.linkedRoom?.node.name}`).sort(),
  };
}

export function convertLevel(level: LevelNode, options: StageOptions & ManagerOptions = {}) {
  const { handedness, projection, ...managerOptions } = options;
  return convertStage(stageLevel(level, { handedness, projection }), managerOptions);
}

export function nodeNames(items: readonly { node: { name: string } }[]): string[] {
  return items.map(({ node }) => node.name).sort();
}

function named<T extends { node: { name: string } }>(items: readonly T[], name: string): T {
  const found = items.find(({ node }) => node.name === name);
  if (!found) throw new Error(`${name} is not among [${nodeNames(items).join(", ")}].`);
  return found;
}
