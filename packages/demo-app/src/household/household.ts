import type { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { EYE_HEIGHT } from "../movement/walker.js";
import { extraOf } from "../stage/extras.js";
import { Door } from "./door.js";
import { Robot } from "./robot.js";

/** Far enough for a door to be open by the time a runner gets there, and less than a storey. */
const VISITOR_REACH = 3.2;
/** Under half a corridor's width, so that a robot does not open every door that it passes. */
const ROBOT_REACH = 1.4;

/** Whether a mesh is a door leaf or part of a robot. Those move, so the walker must not take them for walls. */
export function isMovingPart(mesh: TransformNode): boolean {
  return extraOf(mesh, "door_portal") !== undefined || extraOf(mesh.parent, "robot_beat") !== undefined;
}

/** The manor's doors and robots. */
export class Household {
  readonly doors: readonly Door[];
  readonly robots: readonly Robot[];
  private readonly feet = Vector3.Zero();

  constructor(manager: RoomManager, nodes: readonly TransformNode[]) {
    const leaves = nodes.filter((node) => extraOf(node, "door_portal") !== undefined);
    this.doors = manager.portals.flatMap((portal) => {
      const { parent, name } = portal.node;
      const own = leaves.filter((leaf) => leaf.parent === parent && extraOf(leaf, "door_portal") === name);
      return own.length > 0 ? [new Door(portal, own)] : [];
    });
    this.robots = nodes
      .filter((node) => extraOf(node, "robot_beat") !== undefined)
      .map((node, i) => new Robot(manager, node, extraOf(node, "robot_beat") as number[][], 4 - (i % 7) / 2));
  }

  update(eye: Vector3, seconds: number): void {
    this.feet.copyFrom(eye).y -= EYE_HEIGHT;
    for (const robot of this.robots) robot.update(seconds);
    for (const door of this.doors) door.swing(this.isAnyoneAt(door), seconds);
  }

  /** At once, for the editor: a shut door would hide its portal, and the room behind it. */
  openAllDoors(): void {
    for (const door of this.doors) door.swing(true, Infinity);
  }

  /** Sleeping robots count, or a door would shut on one that fell asleep in it. */
  private isAnyoneAt({ position }: Door): boolean {
    if (Vector3.Distance(this.feet, position) < VISITOR_REACH) return true;
    for (const robot of this.robots)
      if (Vector3.Distance(robot.position, position) < ROBOT_REACH) return true;
    return false;
  }
}
