import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import type { CameraView } from "../babylon/camera-view.js";
import type { Finding } from "../format/diagnostics.js";
import type { GameplayEvents } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import type { Claim } from "./node-roles.js";

/** How a feature follows the changes to a level. */
export interface LevelHooks {
  /** Goes up whenever anything that the feature holds changes. */
  readonly revision?: number;
  /** A node has been read. With no claim, it has no role now. */
  readRole?(node: Node, claim: Claim | undefined): void;
  /** A node's settings must be read again. With `isSwitch`, it was only switched on or off, so nothing needs rebuilding. */
  readSettings?(node: Node, complain: (problem: string) => void, isSwitch: boolean): void;
  /** A node with extras has been read, and the meshes that came with it are tracked. */
  readBakedData?(node: Node): void;
  extrasChanged?(node: Node, keys: readonly string[]): void;
  meshTracked?(mesh: AbstractMesh): void;
  /** A static object has moved. True if the feature has moved it in the world, so that it need not roam. */
  carriesAlong?(object: number): boolean;
  nodeRemoved?(node: Node): void;
  /** A room's shape, place or portals have changed. */
  roomChanged?(room: Room): void;
  /** The app has begun to listen to a room or a group. */
  listenerAdded?(events: GameplayEvents): void;
  /** Before and after the world works out the changes made so far. */
  beforeCommit?(): void;
  afterCommit?(): void;
  afterConvert?(): void;
  /** A camera's view is about to be culled. */
  beforeCull?(view: CameraView): void;
  /** One of the nodes that the feature culls with; undefined if it has none. */
  firstNode?(): Node | undefined;
  diagnostics?(): Finding<Node>[];
  dispose?(): void;
}
