import { TriangleData, TriangleMesh, type Surface } from "../../geometry/triangle-mesh.js";

/** Several times as many as surround a camera. */
const MAX_KEPT = 2048;

/** The triangles of the objects lately looked at. Keeping those of all would cost more memory than everything else. */
export class SurfaceCache {
  private readonly meshes = new Map<number, TriangleMesh | null>();
  private readonly dataByPositions = new Map<ArrayLike<number>, TriangleData>();

  constructor(private readonly surfaceOf: (object: number) => Surface | null) {}

  get(object: number): TriangleMesh | null {
    let mesh = this.meshes.get(object);
    if (mesh === undefined) this.meshes.set(object, (mesh = this.prepare(this.surfaceOf(object))));
    return mesh;
  }

  forget(object: number): void {
    const mesh = this.meshes.get(object);
    if (mesh) this.dataByPositions.delete(mesh.data.source.positions);
    this.meshes.delete(object);
  }

  trim(): void {
    if (this.meshes.size > MAX_KEPT) this.clear();
  }

  clear(): void {
    this.meshes.clear();
    this.dataByPositions.clear();
  }

  private prepare(surface: Surface | null): TriangleMesh | null {
    if (!surface) return null;
    let data = this.dataByPositions.get(surface.positions);
    if (!data || data.source.indices !== surface.indices) {
      this.dataByPositions.set(surface.positions, (data = new TriangleData(surface)));
    }
    return new TriangleMesh(surface, data);
  }
}
