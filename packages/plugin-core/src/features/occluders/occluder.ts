import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { NodeSettings } from "../../babylon/node-settings.js";
import { meshesOf } from "../../babylon/nodes.js";
import { TransformWatcher } from "../../babylon/transform-watcher.js";
import { chunksOf, isConvexOutline } from "../../format/occluder-points.js";
import {
  NODE_PROPERTIES,
  OCCLUDER_PROPERTIES,
  type OccluderShape,
  type Settings,
} from "../../format/properties.js";
import { toExtras, type Extras } from "../../format/settings.js";
import type { OccluderDescription } from "../../world/occlusion/world-occluders.js";
import type { DrawnMesh } from "./drawn-mesh.js";

/** A sphere in its occluder's space. */
export interface OccluderSphere {
  readonly center: Vector3;
  readonly radius: number;
}

export interface OccluderOptions {
  /** Default: that of which `spheres`, `points` or `size` is given, or else the node's mesh. */
  readonly shape?: OccluderShape;
  /** Default: one of radius 1 at the origin. */
  readonly spheres?: readonly OccluderSphere[];
  /** A polygon's corners in the node's XY plane, convex and in order. Default: a square from -1 to 1. */
  readonly points?: readonly Vector2[];
  /** The corners of a hole in a polygon or quad. Default: none. */
  readonly holePoints?: readonly Vector2[];
  /** Of a box, or in x and y of a quad. Default: 2 each way. */
  readonly size?: Vector3;
  /** Default: true. */
  readonly twoWay?: boolean;
  /** Default: true. */
  readonly active?: boolean;
  /** Whether the node's own mesh is still drawn. Default: true, unless its name says that it only marks an occluder. */
  readonly drawn?: boolean;
}

type OccluderSettings = Partial<Settings<typeof OCCLUDER_PROPERTIES>>;

/** A shape, attached to a node, that hides whatever is behind it. It follows the node, and hides nothing while that is disabled. */
export class Occluder {
  /** @internal Its handle in the world; -1 while it has no shape. */
  _handle = -1;
  /** @internal */
  readonly _settings: NodeSettings<typeof OCCLUDER_PROPERTIES>;
  /** @internal */
  readonly _transform = new TransformWatcher();
  /** @internal */
  _drawn = false;
  /** @internal Its faces or spheres; null if it has none. */
  _shape: OccluderDescription | null = null;
  /** @internal Whether its node's matrix was finite when last read. */
  _isPlaced = false;
  /** @internal Whether the last view that reached it could use it. */
  _isInForce = false;
  /** @internal The drawn meshes that it stands for. */
  _meshes: DrawnMesh[] = [];

  /** @internal */
  constructor(readonly node: Node) {
    this._settings = new NodeSettings(OCCLUDER_PROPERTIES, node);
  }

  /** Default: true. */
  get active(): boolean {
    return this._settings.values.active;
  }
  set active(active: boolean) {
    if (active !== this.active) this._settings.change({ active });
  }

  /** Whether its node's own mesh is drawn. */
  get drawn(): boolean {
    return this._drawn;
  }

  /** Null for a node with neither a mesh nor anything else to give it one. */
  get shape(): OccluderShape | null {
    const { shape, spheres, points, size } = this._settings.values;
    if (shape ?? spheres ?? points ?? size)
      return shape ?? (spheres ? "spheres" : points ? "polygon" : "box");
    return meshesOf(this.node).length > 0 ? "mesh" : null;
  }
  set shape(shape: OccluderShape | null) {
    this._settings.change({ shape });
  }

  /** Whether a polygon, quad or mesh also hides what is seen from behind it. The front of a flat one is +Z. Default: true. */
  get twoWay(): boolean {
    return this._settings.values.twoWay;
  }
  set twoWay(twoWay: boolean) {
    this._settings.change({ twoWay });
  }

  /** Like the other lists here, these are copies: assign the array to change them. */
  get spheres(): OccluderSphere[] {
    const spheres = chunksOf(this._settings.values.spheres ?? [0, 0, 0, 1], 4);
    return spheres.map(([x, y, z, radius]) => ({ center: new Vector3(x, y, z), radius }));
  }
  set spheres(spheres: readonly OccluderSphere[]) {
    this._settings.change(settingsOf({ spheres }));
  }

  /** A polygon's corners in the node's XY plane. They must be convex and in order. */
  get points(): Vector2[] {
    return toVector2s(this._settings.values.points ?? [-1, -1, 1, -1, 1, 1, -1, 1]);
  }
  set points(points: readonly Vector2[]) {
    this._settings.change(settingsOf({ points }));
  }

  /** The corners of a hole in a polygon or quad; none for no hole. The hole is their convex outline. */
  get holePoints(): Vector2[] {
    return toVector2s(this._settings.values.holePoints ?? []);
  }
  set holePoints(holePoints: readonly Vector2[]) {
    this._settings.change(settingsOf({ holePoints }));
  }

  /** Of a box, or in x and y of a quad, about the node's origin. */
  get size(): Vector3 {
    return Vector3.FromArray(this._settings.values.size ?? [2, 2, 2]);
  }
  set size(size: Vector3) {
    this._settings.change(settingsOf({ size }));
  }
}

export function occluderExtras(options: OccluderOptions, drawn: boolean): Extras {
  return {
    ...toExtras(NODE_PROPERTIES, { role: drawn ? "drawnoccluder" : "occluder" }),
    ...toExtras(OCCLUDER_PROPERTIES, settingsOf(options)),
  };
}

function settingsOf({
  shape,
  spheres,
  points,
  holePoints,
  size,
  twoWay,
  active,
}: OccluderOptions): OccluderSettings {
  const flat = points?.flatMap((point) => point.asArray());
  if (flat && flat.length >= 6 && !isConvexOutline(flat))
    throw new RangeError("An occluder's points must be convex and in order, and enclose an area.");
  if (spheres?.some(({ radius }) => radius < 0))
    throw new RangeError("A sphere's radius cannot be negative.");
  return {
    shape,
    twoWay,
    active,
    points: flat,
    holePoints: holePoints?.flatMap((point) => point.asArray()),
    spheres: spheres?.flatMap(({ center, radius }) => [...center.asArray(), radius]),
    size: size?.asArray(),
  };
}

function toVector2s(flat: readonly number[]): Vector2[] {
  return chunksOf(flat, 2).map(([x, y]) => new Vector2(x, y));
}
