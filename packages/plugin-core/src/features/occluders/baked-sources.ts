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
import { bakeScopesOf, hashSurface, keyMeshes } from "./bake-scope.js";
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
  hasMoved = false;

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
  /** The data last read from each node that holds some. */
  private readonly texts = new Map<Node, string>();
  /** Sources that were found with other sides or buffers, and may be able to occlude again. */
  private readonly changed = new Set<AbstractMesh>();

  constructor(
    private readonly level: Level,
    private readonly inWorld: WorldOccluders,
    private readonly placed: PlacedOccluders,
  ) {}

  get holders(): Node[] {
    return [...this.texts.keys()];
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

  /** Takes in a node's baked data, if that has changed or has just been written; false if there was no need. */
  read(holder: Node, isWritten: boolean): boolean {
    const extras = extrasOf(holder);
    const isGiven = (extras?.[BAKED_PROPERTIES.occluders.key] ?? null) !== null;
    // Data that is not text is reported as damaged.
    const text = isGiven ? (readSetting(BAKED_PROPERTIES.occluders, extras) ?? "") : null;
    if (!isWritten && text === (this.texts.get(holder) ?? null)) return false;
    if (isWritten) this.dropOrphans();
    for (const [mesh, source] of this.sources) if (source.holder === holder) this.drop(mesh);
    const report = this.findings.resetFor(holder);
    if (text === null) return this.texts.delete(holder);
    this.texts.set(holder, text);
    try {
      const stale = this.match(holder, readBakedOccluders(text));
      const what = `${stale.length === 1 ? "a mesh that has" : `${stale.length} meshes that have`} changed since or lost the cached vertex data`;
      if (stale.length > 0)
        report(
          "baked-data-ignored",
          `holds baked occluders for ${what}, such as "${stale[0].name}". ${REBAKE}`,
        );
    } catch (error) {
      report("baked-data-ignored", `holds occluder data that ${(error as Error).message}. ${REBAKE}`);
    }
    return true;
  }

  /** Follows a mesh that has just been given an object. */
  attach(mesh: AbstractMesh): void {
    const { tracker } = this.level;
    if (this.sources.size === 0 || !tracker.isBoundedByItsTriangles(mesh)) return;
    const source = this.sources.get(mesh) ?? this.inherit(mesh);
    if (!source) return;
    const { shape } = source;
    source.record(mesh);
    source.hasMoved = false;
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
    source.hasMoved ||= source.hasChanged(mesh);
    if (source.hasMoved || !tracker.walls.isDrawnSolid(mesh)) return false;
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
    for (const [mesh, { holder }] of this.sources) if (!this.texts.has(holder)) this.drop(mesh);
  }

  /** For a node that has left the scene. The meshes that its data names go on occluding. */
  forget(node: Node): void {
    this.sources.delete(node as AbstractMesh);
    this.changed.delete(node as AbstractMesh);
    this.texts.delete(node);
    this.findings.forget(node);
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

  /** Makes a source of each mesh that the data names. Returns those whose geometry is not what was baked, or cannot be read. */
  private match(holder: Node, baked: ReadonlyMap<number, BakedShape>): AbstractMesh[] {
    const { scene, tracker } = this.level;
    const scope = bakeScopesOf(scene).find((tops) => tops.includes(holder)) ?? [holder];
    const hashes = new Map<unknown, number>();
    const shapes = new Map<BakedShape, Shape>();
    const stale: AbstractMesh[] = [];
    const merged = new Set<AbstractMesh | null | undefined>();
    for (const [key, mesh] of keyMeshes(scope)) {
      const wanted = baked.get(key);
      if (!wanted || !hasFixedTriangles(sourceOf(mesh))) continue;
      const surface = surfaceOf(mesh, this.level.positions);
      if (!surface && !mesh.getVerticesData("position")) stale.push(mesh);
      if (!surface) continue;
      const { geometry } = sourceOf(mesh);
      if (!hashes.has(geometry)) hashes.set(geometry, hashOfMesh(mesh));
      if (hashes.get(geometry) !== wanted.hash) {
        stale.push(mesh);
        continue;
      }
      if (!shapes.has(wanted)) shapes.set(wanted, shapeOf(wanted, surface.positions));
      this.sources.set(mesh, new Source(holder, shapes.get(wanted)!, new GeometryStamp(mesh)));
      tracker.settle(mesh);
      this.attach(mesh);
      merged.add(mergedInto.get(mesh));
    }
    for (const mesh of merged) if (mesh) this.attach(mesh);
    return stale;
  }
}

/** -1 for a mesh whose triangles cannot be relied on. */
function hashOfMesh(mesh: AbstractMesh): number {
  const surface = hasFixedTriangles(sourceOf(mesh)) && surfaceOf(mesh);
  return surface && allUsable(surface.positions) ? hashSurface(surface) : -1;
}

function shapeOf({ hash, faces, rest }: BakedShape, positions: ArrayLike<number>): Shape {
  if (faces.some((face) => face.some((vertex) => vertex * 3 + 3 > positions.length)))
    throw new Error("is damaged");
  return { hash, rest, front: { positions, faces } };
}
