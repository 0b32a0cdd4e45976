import { trianglesOf } from "@babylon-portals/core/debug";
import { Ray } from "@babylonjs/core/Culling/ray.core.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

interface Bounded {
  readonly min: Vector3;
  readonly max: Vector3;
}

export interface Triangle extends Bounded {
  readonly corners: readonly [Vector3, Vector3, Vector3];
}

interface Solid extends Bounded {
  readonly mesh: AbstractMesh;
}

/** In metres. */
const CELL_SIZE = 3;
/** A mesh over more cells than this is tested everywhere instead, so that a vast one cannot fill memory. */
const MOST_CELLS = 256;
/** Triangles are read when a mesh is first approached, and kept for this many meshes. */
const CACHED_MESHES = 300;

/** A level's visible surfaces as they were loaded, in a grid, so that a query costs only what is near it. */
export class Solids {
  readonly min = new Vector3().setAll(Infinity);
  readonly max = new Vector3().setAll(-Infinity);
  private readonly cells = new Map<string, Solid[]>();
  private readonly vast: Solid[] = [];
  private readonly triangles = new Map<AbstractMesh, Triangle[]>();

  /** `metre` is the length of a metre in the level's units. */
  constructor(
    meshes: readonly AbstractMesh[],
    readonly metre = 1,
  ) {
    for (const mesh of meshes) {
      if (!mesh.isVisible || !mesh.isEnabled() || mesh.getTotalVertices() === 0) continue;
      mesh.computeWorldMatrix(true);
      const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
      if (!Number.isFinite(Vector3.Distance(minimumWorld, maximumWorld))) continue;
      this.add({ mesh, min: minimumWorld.clone(), max: maximumWorld.clone() });
    }
    if (this.min.x > this.max.x) this.max.copyFrom(this.min.setAll(0));
  }

  /** The triangles that may touch a box. */
  within(box: Bounded): Triangle[] {
    const near = new Set([
      ...this.vast,
      ...(cellsUnder(box, CELL_SIZE * this.metre) ?? []).flatMap((key) => this.cells.get(key) ?? []),
    ]);
    return [...near]
      .filter((solid) => overlap(solid, box))
      .flatMap(({ mesh }) => this.trianglesOf(mesh).filter((triangle) => overlap(triangle, box)));
  }

  /** The height of the first surface under a point, if there is one within `reach`. */
  groundBelow(point: Vector3, reach = point.y - this.min.y + 1): number | null {
    const ray = new Ray(point, Vector3.Down(), reach);
    let drop = Infinity;
    for (const { corners } of this.within({ min: point.subtractFromFloats(0, reach, 0), max: point })) {
      const distance = ray.intersectsTriangle(...corners)?.distance ?? -1;
      if (distance >= 0) drop = Math.min(drop, distance);
    }
    return drop === Infinity ? null : point.y - drop;
  }

  private add(solid: Solid): void {
    this.min.minimizeInPlace(solid.min);
    this.max.maximizeInPlace(solid.max);
    const keys = cellsUnder(solid, CELL_SIZE * this.metre);
    if (!keys) this.vast.push(solid);
    for (const key of keys ?? []) {
      const cell = this.cells.get(key);
      if (cell) cell.push(solid);
      else this.cells.set(key, [solid]);
    }
  }

  private trianglesOf(mesh: AbstractMesh): Triangle[] {
    const triangles = this.triangles.get(mesh) ?? readTriangles(mesh);
    // A Map keeps its order of insertion, so putting the mesh back leaves the least recently used one first.
    this.triangles.delete(mesh);
    this.triangles.set(mesh, triangles);
    const [oldest] = this.triangles.keys();
    if (this.triangles.size > CACHED_MESHES) this.triangles.delete(oldest);
    return triangles;
  }
}

function cellsUnder({ min, max }: Bounded, size: number): string[] | null {
  const [x, z] = [Math.floor(min.x / size), Math.floor(min.z / size)];
  const [columns, rows] = [Math.floor(max.x / size) - x + 1, Math.floor(max.z / size) - z + 1];
  if (columns * rows > MOST_CELLS) return null;
  return Array.from(
    { length: columns * rows },
    (_, i) => `${x + (i % columns)},${z + Math.floor(i / columns)}`,
  );
}

function overlap(a: Bounded, b: Bounded): boolean {
  return (
    a.min.x <= b.max.x &&
    b.min.x <= a.max.x &&
    a.min.y <= b.max.y &&
    b.min.y <= a.max.y &&
    a.min.z <= b.max.z &&
    b.min.z <= a.max.z
  );
}

function readTriangles(mesh: AbstractMesh): Triangle[] {
  return trianglesOf(mesh)
    .filter(([a, b, c]) => b.subtract(a).cross(c.subtract(a)).lengthSquared() > 0)
    .map(([a, b, c]) => ({
      corners: [a, b, c],
      min: Vector3.Minimize(a, b).minimizeInPlace(c),
      max: Vector3.Maximize(a, b).maximizeInPlace(c),
    }));
}
