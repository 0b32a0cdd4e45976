import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { identity } from "../geometry/matrix.js";
import { toVectors } from "../geometry/vector.js";
import { extrasOf } from "../babylon/extras.js";
import type { StateEvents } from "../babylon/state-events.js";
import { ROOM_PROPERTIES } from "../format/properties.js";
import type { HullShape } from "../world/cull/inspect.js";
import { NodeSettings } from "../babylon/node-settings.js";
import type { Portal } from "./portal.js";
import type { RoomGraph } from "./room-graph.js";
import type { RoomGroup } from "./room-group.js";

const IDENTITY = identity();

/** A convex solid, in world space. */
export interface RoomHull {
  readonly vertices: Vector3[];
  /** For each face, its vertices in order around it. */
  readonly faces: readonly (readonly number[])[];
}

/** What two rooms' hulls share. */
export interface RoomOverlap {
  readonly room: Room;
  readonly volume: number;
  readonly hull: RoomHull;
}

/** A part of the level that is seen into only through portals. It owns the meshes below its node. */
export class Room {
  /** @internal Its handle in the world; -1 once it is gone. */
  _handle = -1;
  /** @internal */
  readonly _settings: NodeSettings<typeof ROOM_PROPERTIES>;
  /** @internal The name that its node gives it. */
  _label = "";
  /** @internal The key under which portals find it. */
  _key: string | null = null;
  /** @internal */
  _hullSource: "points" | "bound" | "meshes" = "meshes";
  /** @internal How many meshes gave its hull. */
  _meshCount = 0;
  /** @internal Its node's world matrix when it was last placed. */
  _matrix: Float64Array = IDENTITY;
  /** @internal */
  _updateFlag = 0;
  /** @internal */
  _groups: readonly RoomGroup[] = [];

  private events: StateEvents<Room> | null = null;

  /** @internal */
  constructor(
    readonly node: Node,
    /** @internal */
    readonly _graph: RoomGraph,
  ) {
    this._settings = new NodeSettings(ROOM_PROPERTIES, node);
  }

  /** @internal Whether it was given cells, even ones that cannot be read. */
  get _isFound(): boolean {
    return Boolean(extrasOf(this.node)?.[ROOM_PROPERTIES.cells.key]);
  }

  /** What portals call it: `kitchen` for a node named `room_kitchen`. */
  get name(): string {
    return this._settings.values.name ?? this._label;
  }

  /**
   * The points of its hull, in its node's space; empty while the hull is automatic.
   * They are copies: assign the array to change them.
   */
  get points(): Vector3[] {
    return toVectors(this._settings.values.points ?? []).map((point) => new Vector3(...point));
  }
  set points(points: readonly Vector3[]) {
    this._settings.change({ points: points.flatMap((point) => point.asArray()) });
  }

  /** From 0, the tightest hull, to 1, the fewest planes. Assign null to follow the manager's `roomSimplify`. */
  get simplify(): number {
    return this._settings.values.simplify ?? this._graph.settings.roomSimplify;
  }
  set simplify(simplify: number | null) {
    this._settings.change({ simplify });
  }

  /** The groups and areas that it is in, nearest first. */
  get groups(): readonly RoomGroup[] {
    this._graph.refresh();
    return this._groups;
  }

  /** Its own, or else that of its nearest group that has one, or 0. A room may lie inside a room of lower priority. */
  get priority(): number {
    const priorities = [this, ...this._groups].map((holder) => holder._settings.values.priority);
    return priorities.find((priority) => priority !== null) ?? 0;
  }

  /** Fires when it comes into play. */
  get onEnterGameplayObservable(): Observable<Room> {
    return (this.events ??= this._graph.eventsFor<Room>(this)).onEnter;
  }

  /** Fires when it goes out of play, or is removed while in play. */
  get onExitGameplayObservable(): Observable<Room> {
    return (this.events ??= this._graph.eventsFor<Room>(this)).onExit;
  }

  /** The hull in use, which also holds its portals; null if it has neither points nor portals. */
  getHull(): RoomHull | null {
    this._graph.refresh();
    const hull = this._handle < 0 ? null : this._graph.world.getHull(this._handle);
    return hull && toRoomHull(hull);
  }

  /** Where it overlaps rooms of its priority by more than the manager's `overlapWarningThreshold`. */
  getOverlaps(): RoomOverlap[] {
    const graph = this._graph;
    graph.refresh();
    const overlaps =
      this._handle < 0 ? [] : graph.world.getOverlaps(this._handle, graph.settings.overlapWarningThreshold);
    return overlaps.map(({ room, volume, shape }) => ({
      room: graph.roomByHandle(room),
      volume,
      hull: toRoomHull(shape),
    }));
  }

  /** The meshes that can be seen directly from inside it, its own or not. */
  getMeshes(): AbstractMesh[] {
    this._graph.refresh();
    return this._handle < 0
      ? []
      : this._graph.world.getObjectsIn(this._handle).map((object) => this._graph.meshOf(object));
  }

  /** The portals that lead out of it. */
  getPortals(): Portal[] {
    this._graph.refresh();
    return this._graph.portals.leaving.get(this).filter((portal) => !portal._folded);
  }
}

function toRoomHull({ vertices, faces }: HullShape): RoomHull {
  return { vertices: vertices.map((vertex) => new Vector3(...vertex)), faces };
}
