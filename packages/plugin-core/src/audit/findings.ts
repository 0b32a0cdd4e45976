import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Level } from "../conversion/level.js";
import type { Occluder } from "../features/occluders/occluder.js";
import type { RoomManager } from "../room-manager.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";
import type { Borrowing } from "./borrowed.js";
import { Catalogue } from "./catalogue.js";
import type { Blame } from "./causes.js";
import type { Sight } from "./cull-check.js";
import type { Viewpoint } from "./viewpoints.js";

/** A sight line that ends on a culled mesh. */
export interface Loss {
  readonly sight: Sight;
  readonly blame: Blame;
}

/** What was found from the viewpoints of one room. The counts are summed over views of 90°. */
export interface Findings {
  views: number;
  drawn: number;
  visible: number;
  readonly losses: Loss[];
  readonly borrowings: readonly Borrowing[];
}

type Numbered<T, Key extends keyof T> = Omit<T, Key> & Record<Key, number>;

/** Findings with a number in place of each object of the scene. */
export interface PackedFindings extends Omit<Findings, "losses" | "borrowings"> {
  readonly losses: readonly {
    readonly from: Numbered<Viewpoint, "room">;
    readonly sight: Numbered<Omit<Sight, "from">, "mesh">;
    readonly blame: Numbered<Omit<Blame, "rooms">, "portal" | "occluder">;
    readonly rooms: readonly number[];
  }[];
  readonly borrowings: readonly Numbered<Borrowing, "mesh" | "owner" | "seenIn">[];
}

/** Turns findings into data that can be sent to another thread, and back. */
export class FindingsPacker {
  private readonly meshes: Catalogue<AbstractMesh>;
  private readonly rooms: Catalogue<Room>;
  private readonly portals: Catalogue<Portal>;
  private readonly occluders: Catalogue<Occluder>;

  constructor(manager: RoomManager, level: Level) {
    this.meshes = new Catalogue(level.scene.meshes);
    this.rooms = new Catalogue(manager.rooms);
    this.portals = new Catalogue(level.graph.portals.byNode.values());
    this.occluders = new Catalogue(manager.occluders);
  }

  pack({ losses, borrowings, ...counts }: Findings): PackedFindings {
    const { meshes, rooms, portals, occluders } = this;
    return {
      ...counts,
      losses: losses.map(({ sight: { from, ...sight }, blame: { rooms: sides, ...blame } }) => ({
        from: { ...from, room: rooms.numberOf(from.room) },
        sight: { ...sight, mesh: meshes.numberOf(sight.mesh) },
        blame: {
          ...blame,
          portal: portals.numberOf(blame.portal),
          occluder: occluders.numberOf(blame.occluder),
        },
        rooms: sides.map((room) => rooms.numberOf(room)),
      })),
      borrowings: borrowings.map(({ mesh, owner, seenIn, ...rest }) => ({
        ...rest,
        mesh: meshes.numberOf(mesh),
        owner: rooms.numberOf(owner),
        seenIn: rooms.numberOf(seenIn),
      })),
    };
  }

  unpack({ losses, borrowings, ...counts }: PackedFindings): Findings {
    const { meshes, rooms, portals, occluders } = this;
    return {
      ...counts,
      losses: losses.map(({ from, sight, blame, rooms: sides }) => ({
        sight: {
          ...sight,
          from: { ...from, room: rooms.get(from.room) ?? null },
          mesh: meshes.get(sight.mesh)!,
        },
        blame: {
          ...blame,
          rooms: sides.map((room) => rooms.get(room)!),
          portal: portals.get(blame.portal),
          occluder: occluders.get(blame.occluder),
        },
      })),
      borrowings: borrowings.map(({ mesh, owner, seenIn, ...rest }) => ({
        ...rest,
        mesh: meshes.get(mesh)!,
        owner: rooms.get(owner)!,
        seenIn: rooms.get(seenIn)!,
      })),
    };
  }
}
