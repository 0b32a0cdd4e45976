import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Occluder } from "../features/occluders/occluder.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";

/** Why something visible is culled. Stable: a cause keeps its meaning in every release. */
export type LeakCause =
  | "portal-too-small"
  | "portal-missing"
  | "portal-wrong-link"
  | "mesh-in-wrong-room"
  | "margin-too-large"
  | "occluder-too-large"
  | "unknown";

/** An upright camera with a 16:9 picture, in the world. */
export interface CameraPose {
  readonly position: Vector3;
  readonly target: Vector3;
  /** Vertical, in radians. */
  readonly fov: number;
}

/** Rows from the top, with four bytes for each pixel, as `ImageData` has them. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** One fault of a level, and a way to see it. */
export interface Leak {
  readonly cause: LeakCause;
  /** What is wrong and how to fix it. It quotes node names as they are, so show it as text. */
  readonly message: string;
  /** The rooms on each side of the fault, the camera's side first. */
  readonly rooms: readonly Room[];
  readonly portal: Portal | null;
  readonly occluder: Occluder | null;
  /** A mesh that is visible from `pose`, and culled. */
  readonly mesh: AbstractMesh;
  /** How many meshes the fault was seen to lose. */
  readonly meshCount: number;
  readonly pose: CameraPose;
  /** Where the sight line from the pose meets the fault, and where it meets the mesh. */
  readonly faultPoint: Vector3;
  readonly meshPoint: Vector3;
  /** The view from the pose, in grey, with all that is lost in red. Null unless `pictureWidth` was given. */
  readonly picture: Picture | null;
}

/** A mesh that shows in another room than its own, by no portal. It is drawn from there too, so nothing is lost. */
export interface BorrowedMesh {
  readonly mesh: AbstractMesh;
  readonly owner: Room;
  readonly seenIn: Room;
  /** Where it shows. */
  readonly point: Vector3;
}

/** How well a room culls, in meshes for each view of 90°. */
export interface RoomScore {
  readonly room: Room;
  readonly drawn: number;
  /** As far as the rays found: they miss some small meshes. */
  readonly visible: number;
}

export interface AuditReport {
  /** Those that lose the most first. */
  readonly leaks: readonly Leak[];
  /** Walls that rooms share, and those that close an opening with no portal. Those seen most come first. */
  readonly borrowedMeshes: readonly BorrowedMesh[];
  /** The rooms that draw the most hidden meshes come first. */
  readonly rooms: readonly RoomScore[];
  /** Rooms in which no free space was found, and which were not looked from. */
  readonly skippedRooms: readonly Room[];
  readonly viewpointCount: number;
}
