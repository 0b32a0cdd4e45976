import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../../babylon/extras.js";
import { GeometryStamp, hasFixedTriangles } from "../../babylon/geometry-stamp.js";
import { Sides } from "../../babylon/material-facts.js";
import { mergedInto, mergedMeshes, type OccludingShape } from "../../babylon/merged-meshes.js";
import { surfaceOf } from "../../babylon/mesh-geometry.js";
import { sourceOf } from "../../babylon/nodes.js";
import { isDrawnSolid } from "../../babylon/opacity.js";
import { TransformWatcher } from "../../babylon/transform-watcher.js";
import type { Level } from "../../conversion/level.js";
import { readBakedOccluders, type BakedShape } from "../../format/baked-occluders.js";
import { DiagnosticList } from "../../format/diagnostics.js";
import { BAKED_PROPERTIES } from "../../format/properties.js";
import { readSetting } from "../../format/settings.js";
import { allUsable } from "../../geometry/vector.js";
import type { OccluderFaces } from "../../raster/face-set.js";
import type { WorldOccluders } from "../../world/occlusion/world-occluders.js";
import { bakeScopesOf, hashSurface, keyMeshes, triangleCountOf } from "./bake-scope.js";
import { occludingSidesOf } from "./occluding-sides.js";
import type { PlacedOccluders } from "./placed-occluders.js";

/** A baked shape with the vertices of its geometry, wound each way as it is needed. */
interface Shape extends OccludingShape {
  readonly hash: number;
  back?: OccluderFaces;
}

class Source extends TransformWatcher {
  /** What it drew when it was given to the world. */
  sides: Sides = Sides.None;
  constructor(
    readonly holder: Node,
    readonly shape: Shape,
    public stamp: GeometryStamp,
  ) {
    super();
  }
}

const REBAKE = "Bake the occluders again.";

/** Gives the world the surfaces that nodes' baked data describes, and checks each before a view relies on it. */
export class BakedSources {
  readonly findings = new DiagnosticList<Node>();
  private readonly sources = new Map<AbstractMesh, Source>();
  /** The data last read from each node that holds some, and the meshes that it made sources. */
  readonly bakes = new Map<Node, { readonly text: string; readonly meshes: AbstractMesh[] }>();
  /** Of the sources of the bake last read. */
  trianglesPerMesh = 0;
  /** Sources that were found with other sides or buffers, and may be able to occlude again. */
  private readonly changed = new Set<AbstractMesh>();

  constructor(
    private readonly level: Level,
    private readonly inWorld: WorldOccluders,
    private readonly placed: PlacedOccluders,
  ) {}

  get holders(): Node[] {
    return [...this.bakes.keys()];
  }

  /** The node that holds some of the data, or held it before it left the scene. */
  get firstHolder(): Node | undefined {
    return this.holders.at(0) ?? this.sources.values().next().value?.holder;
  }

  get size(): number {
    return this.sources.size;
  }

  /** Whether a mesh is static, opaque and visible. One that only came after conversion counts as static. */
  isFit(mesh: AbstractMesh, layerMask: number): boolean {
    const { tracker } = this.level;
    const isByHand = this.placed.byNode.has(mesh) || this.placed.byNode.has(mesh.parent!);
    return (
      !isByHand &&
      isDrawnSolid(mesh, layerMask, tracker.wallLayer) &&
      occludingSidesOf(mesh, tracker) !== Sides.None &&
      tracker.standsStill(mesh) &&
      hasFixedTriangles(sourceOf(mesh))
    );
  }

  /** Whether a node's baked data has just been written, or has changed. */
  mustRead(holder: Node, isWritten: boolean): boolean {
    return isWritten || bakedTextOf(holder) !== this.bakes.get(holder)?.text;
  }

  /** Takes in a node's baked data. It stops early if that is read again, or removed, during a pause. */
  *read(holder: Node, isWritten: boolean): Generator<number, void> {
    const text = bakedTextOf(holder);
    if (isWritten) this.dropOrphans();
    for (const [mesh, source] of this.sources) if (source.holder === holder) this.drop(mesh);
    const report = this.findings.resetFor(holder);
    this.bakes.delete(holder);
    if (text === undefined) return;
    const bake = { text, meshes: [] };
    this.bakes.set(holder, bake);
    try {
      const stale: AbstractMesh[] = [];
      for (const progress of this.match(holder, text, bake.meshes, stale)) {
        yield progress;
        if (this.bakes.get(holder) !== bake || this.level.isDisposed) return;
      }
      const what = `${stale.length === 1 ? "a mesh that has" : `${stale.length} meshes that have`} changed since or lost the cached vertex data`;
      if (stale.length > 0)
        report(
          "baked-data-ignored",
          `holds baked occluders for ${what}, such as "${stale[0].name}". ${REBAKE}`,
        );
    } catch (error) {
      report("baked-data-ignored", `holds occluder data that ${(error as Error).message}. ${REBAKE}`);
    }
  }

  /** Follows a mesh that has just been given an object. */
  attach(mesh: AbstractMesh): void {
    const { tracker } = this.level;
    if (this.sources.size === 0 || !tracker.isBoundedByItsTriangles(mesh)) return;
    const source = this.sources.get(mesh) ?? this.inherit(mesh);
    if (!source) return;
    const { shape } = source;
    source.record(mesh);

    source.sides = occludingSidesOf(mesh, tracker);
    const flipped = (): OccluderFaces => ({
      ...shape.front,
      faces: shape.front.faces.map((face) => face.toReversed()),
    });
    this.inWorld.setSurface(tracker.slots.objectOf(mesh), {
      faces: source.sides === Sides.Back ? (shape.back ??= flipped()) : shape.front,
      rest: shape.rest,
      transform: mesh.getWorldMatrix().m,
      twoSided: source.sides === Sides.Both,
    });
  }

  /** Whether the view being culled draws a source as the world was told. */
  confirm(mesh: AbstractMesh): boolean {
    const { tracker } = this.level;
    const source = this.sources.get(mesh)!;
    if (source.hasChanged(mesh)) this.follow(mesh);
    if (!tracker.walls.isDrawnSolid(mesh)) return false;
    const sides = occludingSidesOf(mesh, tracker);
    if (sides === Sides.None) return false;
    if (sides === source.sides && source.stamp.matches(mesh)) return true;
    this.changed.add(mesh);
    return false;
  }

  /** Between views, gives the world the changed sources whose triangles are still those that were baked. */
  sync(): void {
    if (this.changed.size === 0) return;
    for (const mesh of this.changed) {
      const source = this.sources.get(mesh);
      if (!source) continue;
      if (!source.stamp.matches(mesh) && hashOfMesh(mesh) !== source.shape.hash) {
        this.drop(mesh);
        continue;
      }
      source.stamp = new GeometryStamp(mesh);
      this.attach(mesh);
    }
    this.changed.clear();
  }

  /** Stops the sources whose data was on a node that has left the scene. */
  dropOrphans(): void {
    for (const [mesh, { holder }] of this.sources) if (!this.bakes.has(holder)) this.drop(mesh);
  }

  /** For a node that has left the scene. The meshes that its data names go on occluding. */
  forget(node: Node): void {
    this.sources.delete(node as AbstractMesh);
    this.changed.delete(node as AbstractMesh);
    this.bakes.delete(node);
    this.findings.forget(node);
  }

  /** A source that has moved with its room or its level goes on occluding. One that has moved alone will roam. */
  private follow(mesh: AbstractMesh): void {
    const { tracker, meshWatch } = this.level;
    const object = tracker.slots.objectOf(mesh);
    if (tracker.snapshots.mayHaveMoved(object, mesh)) meshWatch.suspects.add(mesh);
    this.inWorld.setSurface(object, null);
    this.attach(mesh);
  }

  /** A merged mesh occludes with the faces of its sources. */
  private inherit(mesh: AbstractMesh): Source | undefined {
    let holder: Node | undefined;
    const shape = mergedMeshes.get(mesh)?.joinShapes((part) => {
      holder ??= this.sources.get(part)?.holder;
      return this.sources.get(part)?.shape;
    });
    if (shape)
      this.sources.set(
        mesh,
        new Source(holder!, { ...shape, hash: hashOfMesh(mesh) }, new GeometryStamp(mesh)),
      );
    return this.sources.get(mesh);
  }

  private drop(mesh: AbstractMesh): void {
    const object = this.level.tracker.slots.objectOf(mesh);
    if (object >= 0) this.inWorld.setSurface(object, null);
    this.sources.delete(mesh);
  }

  /** Makes a source of each mesh that the data names. `stale` gets those whose geometry is not what was baked, or cannot be read. */
  private *match(
    holder: Node,
    text: string,
    matched: AbstractMesh[],
    stale: AbstractMesh[],
  ): Generator<number, void> {
    const { scene, tracker } = this.level;
    const baked = yield* readBakedOccluders(text);
    const scope = bakeScopesOf(scene).find((tops) => tops.includes(holder)) ?? [holder];
    const hashes = new Map<unknown, number>();
    const shapes = new Map<BakedShape, Shape>();
    let triangles = 0;
    const merged = new Set<AbstractMesh | null | undefined>();
    for (const [key, mesh] of yield* keyMeshes(scope)) {
      yield 0;
      const wanted = baked.get(key);
      if (!wanted || mesh.isDisposed() || !hasFixedTriangles(sourceOf(mesh))) continue;
      const surface = surfaceOf(mesh, this.level.positions);
      if (!surface && !mesh.getVerticesData("position")) stale.push(mesh);
      if (!surface) continue;
      const { geometry } = sourceOf(mesh);
      if (!hashes.has(geometry)) hashes.set(geometry, hashOfMesh(mesh, surface));
      if (hashes.get(geometry) !== wanted.hash) {
        stale.push(mesh);
        continue;
      }
      if (!shapes.has(wanted)) shapes.set(wanted, shapeOf(wanted, surface.positions));
      this.sources.set(mesh, new Source(holder, shapes.get(wanted)!, new GeometryStamp(mesh)));
      tracker.settle(mesh);
      this.attach(mesh);
      merged.add(mergedInto.get(mesh));
      triangles += triangleCountOf(surface);
      this.trianglesPerMesh = Math.round(triangles / matched.push(mesh));
    }
    for (const mesh of merged) if (mesh) this.attach(mesh);
  }
}

/** -1 for a mesh whose triangles cannot be relied on. */
function hashOfMesh(mesh: AbstractMesh, surface = surfaceOf(mesh)): number {
  return hasFixedTriangles(sourceOf(mesh)) && surface && allUsable(surface.positions)
    ? hashSurface(surface)
    : -1;
}

/** Data that is not text is given as empty, and so is reported as damaged. */
function bakedTextOf(holder: Node): string | undefined {
  const extras = extrasOf(holder);
  const isGiven = (extras?.[BAKED_PROPERTIES.occluders.key] ?? null) !== null;
  return isGiven ? (readSetting(BAKED_PROPERTIES.occluders, extras) ?? "") : undefined;
}

function shapeOf({ hash, faces, rest }: BakedShape, positions: ArrayLike<number>): Shape {
  if (faces.some((face) => face.some((vertex) => vertex * 3 + 3 > positions.length)))
    throw new Error("is damaged");
  return { hash, rest, front: { positions, faces } };
}
