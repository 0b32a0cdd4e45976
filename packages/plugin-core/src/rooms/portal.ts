import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { localTrianglesOf } from "../babylon/mesh-geometry.js";
import { NodeSettings } from "../babylon/node-settings.js";
import { TransformWatcher } from "../babylon/transform-watcher.js";
import {
  outlineOfPoints,
  outlineOfTriangles,
  XY_PLANE,
  type Opening,
  type PortalOutline,
} from "../format/portal-outline.js";
import { PORTAL_PROPERTIES, type Settings } from "../format/properties.js";
import { determinant, transformPoints } from "../geometry/matrix.js";
import { areaVector, outOfPlane } from "../geometry/polygon.js";
import { flatten, normalize, scale, toVectors, vectorAt } from "../geometry/vector.js";
import type { RoomGraph } from "./room-graph.js";
import type { Room } from "./room.js";

/** A flat convex opening through which one room is seen from another. */
export class Portal {
  /** @internal Its handle in the world; -1 while it does not work. */
  _handle = -1;
  /** @internal */
  readonly _settings: NodeSettings<typeof PORTAL_PROPERTIES>;
  /** @internal The target that its node's name gives. */
  _label = "";
  /** @internal The key of the room name that it waits on. */
  _targetKey = "";
  /** @internal */
  _room: Room | null = null;
  /** @internal Rooms given in code, which a name alone might not single out. */
  _assignedRoom: Room | null = null;
  /** @internal */
  _assignedTarget: Room | null = null;
  /** @internal The portal in the same opening that was authored from the other side. */
  _twin: Portal | null = null;
  /** @internal Whether its twin stands for it. */
  _folded = false;
  /** @internal Whether its twin covers all of it. */
  _covered = false;
  /** @internal */
  readonly _transform = new TransformWatcher();

  /** Held weakly: it is read often during a conversion, seldom afterwards, and is larger than the rest. */
  private meshOutline: WeakRef<PortalOutline> | null = null;

  /** @internal */
  constructor(
    readonly node: Node,
    private readonly graph: RoomGraph,
  ) {
    this._settings = new NodeSettings(PORTAL_PROPERTIES, node);
  }

  /** The room that it leads out of; null if it is in none. */
  get room(): Room | null {
    this.graph.refresh();
    return this._room;
  }

  /** The room that it leads to; null if it opens onto none. Assign null to have it find its own. */
  get linkedRoom(): Room | null {
    this.graph.refresh();
    return this._target;
  }
  set linkedRoom(room: Room | null) {
    if (room && room === this.room)
      throw new RangeError("A portal cannot lead to the room that it starts in.");
    this._settings.change({ linkedRoom: room ? room.name : "" });
    this._assignedTarget = room;
  }

  /** Whether it is open. Close it only behind a door that hides all of it. Default: true. */
  get active(): boolean {
    return this._settings.values.active && (this._twin?._settings.values.active ?? true);
  }
  set active(active: boolean) {
    if (active === this.active && active === this._settings.values.active) return;
    this._change({ active });
  }

  /** Whether it is also seen through from the linked room. Default: true. */
  get twoWay(): boolean {
    return this._settings.values.twoWay;
  }
  set twoWay(twoWay: boolean) {
    this._settings.change({ twoWay });
  }

  /**
   * How far a static mesh may reach through without being drawn from the other side.
   * Assign null to follow the manager's `defaultPortalMargin`.
   */
  get margin(): number {
    return this._settings.values.margin ?? this.graph.settings.defaultPortalMargin;
  }
  set margin(margin: number | null) {
    this._settings.change({ margin });
  }

  /**
   * Its corners in its plane, anticlockwise; the plane is its mesh's, or else its node's XY. They are copies:
   * assign the array to change them, or an empty one to go back to the mesh. They are made convex.
   */
  get points(): Vector2[] {
    this.graph.refresh();
    return (this._outline?.points ?? []).map(([x, y]) => new Vector2(x, y));
  }
  set points(points: readonly Vector2[]) {
    const flat = points.flatMap((point) => point.asArray());
    if (points.length > 2 && !outlineOfPoints(flat, XY_PLANE)) {
      throw new RangeError("A portal's points must be finite and enclose an area.");
    }
    this._settings.change({ points: flat });
  }

  /** The portal in the same opening, authored from the other side, that this one acts for or that acts for it. */
  get twin(): Portal | null {
    this.graph.refresh();
    return this._twin;
  }

  /** The plane that its `points` are in, in its node's space: point (x, y) is at `origin + x * xAxis + y * yAxis`. */
  getPlane(): { origin: Vector3; xAxis: Vector3; yAxis: Vector3 } {
    const { origin, u, v } = this._outline?.frame ?? XY_PLANE;
    return { origin: new Vector3(...origin), xAxis: new Vector3(...u), yAxis: new Vector3(...v) };
  }

  /** Its corners in the world. */
  getWorldPoints(): Vector3[] {
    this.graph.refresh();
    return this._outline ? this._opening.corners.map((corner) => new Vector3(...corner)) : [];
  }

  /** The unit vector through it, out of its room, whichever way it was authored. */
  getWorldNormal(): Vector3 {
    this.graph.refresh();
    return this._outline ? new Vector3(...this._opening.normal) : Vector3.Zero();
  }

  /** @internal The two portals of one opening are opened and closed together. */
  _change(changes: Partial<Settings<typeof PORTAL_PROPERTIES>>): void {
    this._settings.change(changes);
    if (changes.active !== undefined) this._twin?._settings.change({ active: changes.active });
  }

  /** @internal Takes the outline of its mesh from someone who has just worked it out. */
  _setMeshOutline(outline: PortalOutline | null | undefined): void {
    this.meshOutline = outline ? new WeakRef(outline) : null;
  }

  /** @internal Null if it has no area. */
  get _outline(): PortalOutline | null {
    const { points, plane } = this._settings.values;
    let ofMesh = this.meshOutline?.deref() ?? null;
    if (!ofMesh) {
      ofMesh = outlineOfTriangles(localTrianglesOf(this.node), this.node.computeWorldMatrix().m);
      this._setMeshOutline(ofMesh);
    }
    if (!points) return ofMesh;
    const frame = plane && { origin: vectorAt(plane, 0), u: vectorAt(plane, 3), v: vectorAt(plane, 6) };
    const outline = outlineOfPoints(points, frame ?? ofMesh?.frame ?? XY_PLANE);
    // The opening may be anywhere within a slab's thickness, whatever its points.
    return outline && ofMesh?.isSlab ? { ...outline, isSlab: true, bend: ofMesh.bend } : outline;
  }

  /** @internal */
  get _target(): Room | null {
    const to = this._handle < 0 ? null : this.graph.world.getPortalLink(this._handle).to;
    return to === null ? null : this.graph.roomByHandle(to);
  }

  /** @internal Its corners in the world, anticlockwise about the normal that its author gave it. */
  get _corners(): Float64Array {
    const { frame, points } = this._outline!;
    const { m } = this.node.computeWorldMatrix();
    const corners = points.map((point) => outOfPlane(frame, point));
    return transformPoints(flatten(determinant(m) < 0 ? corners.reverse() : corners), m);
  }

  /** @internal */
  get _opening(): Opening {
    const corners = toVectors(this._corners);
    const facing = this._handle < 0 ? 1 : this.graph.world.getPortalLink(this._handle).facing;
    return { corners, normal: scale(normalize(areaVector(corners)), facing || 1) };
  }
}
