import type { Light } from "@babylonjs/core/Lights/light.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { CandidateList } from "../../render/candidate-list.js";
import { isMesh } from "../../babylon/nodes.js";
import type { RoomGraph } from "../../rooms/room-graph.js";
import type { RoomGroup } from "../../rooms/room-group.js";
import type { Room } from "../../rooms/room.js";
import type { CullResult } from "../../world/cull/culler.js";

interface BoundBranch {
  readonly node: Node;
  readonly meshes: readonly AbstractMesh[];
  readonly groups: readonly RoomGroup[];
  isSeen: boolean;
}

const isLight = (node: Node): node is Light => "canAffectMesh" in node;

/** Lights and other nodes that belong to some groups of rooms, such as a sun and a sky to the outdoors. */
export class AreaBindings {
  revision = 0;
  private readonly lights = new Map<Light, readonly RoomGroup[]>();
  private branches: BoundBranch[] = [];

  get hasLights(): boolean {
    return this.lights.size > 0;
  }

  /** With no groups, the node is unbound. */
  bind(node: Node, groups: readonly RoomGroup[]): void {
    const nodes = [node, ...node.getDescendants()];
    for (const light of nodes.filter(isLight)) {
      if (groups.length > 0) this.lights.set(light, groups);
      else this.lights.delete(light);
    }
    const meshes = nodes.filter(isMesh);
    this.branches = this.branches.filter((branch) => branch.node !== node && !branch.node.isDisposed());
    if (groups.length > 0 && meshes.length > 0) this.branches.push({ node, meshes, groups, isSeen: false });
    this.revision++;
  }

  groupsOf(light: Light): readonly RoomGroup[] | undefined {
    return this.lights.get(light);
  }

  /** A mesh in no room may be anywhere, so it takes every light. */
  allows(light: Light, rooms: readonly Room[]): boolean {
    const groups = this.lights.get(light);
    return (
      !groups || rooms.length === 0 || rooms.some((room) => groups.some((group) => group._rooms.has(room)))
    );
  }

  /** Notes which branches one view of a pass sees. A view that has left the rooms sees them all. */
  noteView({ rooms, fallback }: CullResult, graph: RoomGraph): void {
    for (let b = 0; b < this.branches.length; b++) {
      const branch = this.branches[b];
      branch.isSeen ||= fallback !== null;
      for (let i = 0; i < rooms.length && !branch.isSeen; i++) {
        const room = graph.roomByHandle(rooms.data[i]);
        for (let g = 0; g < branch.groups.length; g++) branch.isSeen ||= branch.groups[g]._rooms.has(room);
      }
    }
  }

  /** Takes the branches that no view of a pass saw out of its candidates. */
  dropUnseen(candidates: CandidateList): void {
    for (let b = 0; b < this.branches.length; b++) {
      const branch = this.branches[b];
      if (!branch.isSeen) candidates.removeMeshes(branch.meshes);
      branch.isSeen = false;
    }
  }
}
