import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { changeSettings } from "../../babylon/extras.js";
import { worldMatrixOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import { findLayout } from "../../finding/find-layout.js";
import type { FoundSpace, Layout } from "../../finding/model.js";
import { nameKey } from "../../format/names.js";
import {
  keysOf,
  NODE_PROPERTIES,
  PORTAL_PROPERTIES,
  ROOM_GROUP_PROPERTIES,
  ROOM_PROPERTIES,
} from "../../format/properties.js";
import { identity, invertAffine, transformPoints } from "../../geometry/matrix.js";
import { areaVector } from "../../geometry/polygon.js";
import { addScaled, average, dot, normalize, scale, vectorAt, type Vec3 } from "../../geometry/vector.js";
import { levelOf } from "../../manager/room-culler.js";
import { RoomManager } from "../../room-manager.js";
import type { Room } from "../../rooms/room.js";
import { runInSlices, type ProgressOptions } from "../../util/slices.js";
import { checkRange } from "../../world/model/descriptions.js";
import { NodeMaker, takeName, type FoundNodes } from "./make-nodes.js";
import { readModel } from "./read-model.js";
import { rootOfLevel } from "./root-of-level.js";

/** What guides the search for rooms. */
export interface RoomSearchOptions extends ProgressOptions {
  /** How many of the model's units are one metre: 100 for centimetres. Default: inferred from the height of its walls. */
  readonly unitsPerMetre?: number;
  /** The widest opening that counts as a door, in metres. Default: 1.25 times the height of the walls, and at least 3.2. */
  readonly maxDoorWidth?: number;
  /** The smallest floor that makes a room, in square metres. Default: 1. */
  readonly minRoomArea?: number;
  /** Chooses closed meshes that each give a room its shape and name. So does the extra `room_shape`. Default: none. */
  readonly isRoomShape?: (mesh: AbstractMesh) => boolean;
}

/** The spaces of a model, of which no rooms have been made yet. Its methods dispose no node, so that an editor can undo them. */
export interface RoomSearch {
  /** Whether a mesh gave a room its shape. Such a mesh is no wall, and should not be baked. */
  isRoomShape(mesh: AbstractMesh): boolean;
  /** What the space at a point in the world is; null inside a wall, or where no space was found. */
  spaceAt(point: Vector3): "indoors" | "outdoors" | null;
  /** Makes a room of the space at a point, with a portal in each opening to a room that is there already. Null if there is no space. */
  addRoomAt(point: Vector3): Room | null;
  /** Makes all the rooms and portals, in place of those that were found before. */
  addAll(): Room[];
}

/** In metres: how far beyond an opening its other room is looked for. */
const STEP_THROUGH = 0.01;

/** The search that `findRooms` does. It changes nothing, so that an editor can make one step of the result, or take only a part. */
export function searchRooms(manager: RoomManager, options: RoomSearchOptions = {}): Promise<RoomSearch> {
  return Search.run(manager, options);
}

export function checkLevel(level: Level): void {
  if (level.isDisposed) throw new Error("The level was cleared while its rooms were being found.");
}

export class Search implements RoomSearch {
  private readonly maker: NodeMaker;

  private constructor(
    readonly level: Level,
    readonly layout: Layout,
    private readonly parent: Node | null,
    private readonly given: readonly Room[],
    private readonly shapeMeshes: ReadonlySet<AbstractMesh>,
  ) {
    this.maker = new NodeMaker(level.scene, parent, layout);
  }

  static async run(manager: RoomManager, options: RoomSearchOptions): Promise<Search> {
    const { isRoomShape = () => false, signal } = options;
    if (!(manager instanceof RoomManager)) throw new TypeError("findRooms takes a RoomManager.");
    if (typeof isRoomShape !== "function") throw new TypeError("isRoomShape must be a function.");
    for (const name of ["unitsPerMetre", "maxDoorWidth", "minRoomArea"] as const)
      if (options[name] !== undefined && typeof options[name] !== "number")
        throw new TypeError(`${name} must be a number.`);
    checkRange("unitsPerMetre", options.unitsPerMetre, 1e-6, 1e9);
    checkRange("maxDoorWidth", options.maxDoorWidth, 0.1, 1000);
    checkRange("minRoomArea", options.minRoomArea, 0, 1e6);
    signal?.throwIfAborted();
    if (!levelOf(manager)) manager.read();
    const level = levelOf(manager)!;
    level.refreshMatrices();
    const parent = rootOfLevel(level);
    const given = manager.rooms.filter((room) => !room._isFound);
    const reading = readModel(level, matrixOf(parent), given, isRoomShape);
    const model = await runInSlices(reading, { signal }, () => checkLevel(level));
    const layout = await runInSlices(findLayout(model, options), options, () => checkLevel(level));
    return new Search(level, layout, parent, given, new Set(model.shapeMeshes));
  }

  isRoomShape(mesh: AbstractMesh): boolean {
    return this.shapeMeshes.has(mesh);
  }

  spaceAt(point: Vector3): "indoors" | "outdoors" | null {
    const space = this.spaceAround(point);
    return space ? (space.storey === null ? "outdoors" : "indoors") : null;
  }

  addRoomAt(point: Vector3): Room | null {
    const { level, layout, maker } = this;
    checkLevel(level);
    const space = this.spaceAround(point);
    if (!space) return null;
    level.update();
    const exits = layout.doorways
      .flatMap(({ from, to, corners }) =>
        from === space ? [corners] : to === space ? [corners.toReversed()] : [],
      )
      .map((corners) => ({ corners, behind: this.roomBehind(corners) }));
    this.settleMeshes();
    const taken = new Set(level.graph.listed.rooms.map(({ name }) => nameKey(name)));
    const node = maker.addRoom(space, takeName(space, taken));
    for (const { corners, behind } of exits) if (behind) maker.addPortal(node, behind.name, corners);
    level.queue.convertLater(node);
    return level.graph.rooms.get(node)!;
  }

  addAll(): Room[] {
    this.retireFoundRooms();
    const { rooms } = this.makeAll();
    this.level.update();
    return [...rooms.values()].flatMap((node) => this.level.graph.rooms.get(node) ?? []);
  }

  /** Takes the roles from what was found before, and gives those nodes, children first. */
  retireFoundRooms(): Node[] {
    checkLevel(this.level);
    const { graph } = this.level;
    const rooms = graph.listed.rooms.filter((room) => room._isFound);
    const portals = rooms.flatMap((room) => graph.portals.leaving.get(room));
    const groups = [...new Set(rooms.flatMap(({ groups }) => groups))].filter(({ _rooms }) =>
      [..._rooms].every((room) => room._isFound),
    );
    const keys = keysOf(ROOM_PROPERTIES, PORTAL_PROPERTIES, ROOM_GROUP_PROPERTIES);
    const unset = Object.fromEntries([...keys].map((key) => [key, undefined]));
    const nodes = [...portals, ...rooms, ...groups].map((item): Node => item.node);
    for (const node of nodes) changeSettings(node, { ...unset, [NODE_PROPERTIES.role.key]: "none" });
    return nodes;
  }

  makeAll(): FoundNodes {
    this.settleMeshes();
    const nodes = this.maker.addAll(this.given.map(({ name }) => name));
    for (const top of nodes.tops) this.level.queue.convertLater(top);
    return nodes;
  }

  private settleMeshes(): void {
    for (const mesh of this.level.scene.meshes) this.level.tracker.settle(mesh);
  }

  private spaceAround(point: Vector3): FoundSpace | undefined {
    const local = transformPoints(point.asArray(), invertAffine(matrixOf(this.parent)));
    const place = scale(vectorAt(local, 0), 1 / this.layout.unitsPerMetre);
    const holds = (planes: readonly number[]): boolean =>
      planes.every((offset, i) => i % 4 < 3 || dot(vectorAt(planes, i - 3), place) + offset >= 0);
    return this.layout.spaces.find(({ cells }) => cells.some(holds));
  }

  private roomBehind(corners: readonly Vec3[]): Room | null {
    const { world, graph } = this.level;
    const beyond = addScaled(average(corners), normalize(areaVector(corners)), STEP_THROUGH);
    const [x, y, z] = transformPoints(scale(beyond, this.layout.unitsPerMetre), matrixOf(this.parent));
    const handle = world.roomAt(x, y, z);
    return handle === null ? null : graph.roomByHandle(handle);
  }
}

function matrixOf(node: Node | null): Float64Array {
  return node ? worldMatrixOf(node) : identity();
}
