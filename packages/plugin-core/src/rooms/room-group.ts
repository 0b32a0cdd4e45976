import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { StateEvents } from "../babylon/state-events.js";
import { ROOM_GROUP_PROPERTIES } from "../format/properties.js";
import { NodeSettings } from "../babylon/node-settings.js";
import type { RoomGraph } from "./room-graph.js";
import type { Room } from "./room.js";

/** Rooms that share a priority and come into play together: a building, a storey, the outdoors. */
export class RoomGroup {
  /** @internal */
  readonly _settings: NodeSettings<typeof ROOM_GROUP_PROPERTIES>;
  /** @internal */
  _label = "";
  /** @internal */
  readonly _rooms = new Set<Room>();

  private readonly events: StateEvents<RoomGroup>;

  /** @internal */
  constructor(
    readonly node: Node,
    private readonly graph: RoomGraph,
  ) {
    this._settings = new NodeSettings(ROOM_GROUP_PROPERTIES, node);
    this.events = graph.eventsFor<RoomGroup>(this);
  }

  /** Fires when the first of its rooms comes into play. */
  get onEnterGameplayObservable(): Observable<RoomGroup> {
    return this.events.onEnter;
  }

  /** Fires when the last of its rooms goes out of play. */
  get onExitGameplayObservable(): Observable<RoomGroup> {
    return this.events.onExit;
  }

  /** `house` for a node named `roomgroup_house`. */
  get name(): string {
    return this._settings.values.name ?? this._label;
  }

  /** The rooms below its node, and those that an `area_` node of its name adds to it. */
  get rooms(): Room[] {
    this.graph.refresh();
    return [...this._rooms];
  }

  /**
   * From -16 to 16. Its rooms may lie inside rooms of a lower priority.
   * Assign null to follow the group above it. Default: 0.
   */
  get priority(): number {
    const own = this._settings.values.priority;
    return own ?? this.graph.groups.above(this.node).at(0)?.priority ?? 0;
  }
  set priority(priority: number | null) {
    this._settings.change({ priority });
  }
}
