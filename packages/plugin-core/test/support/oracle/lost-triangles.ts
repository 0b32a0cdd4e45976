import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Draw } from "./draw-recorder.js";
import { drawnWinding, multiply, project } from "./visible-meshes.js";
import { ZBuffer } from "./z-buffer.js";

/**
 * Names the meshes with a triangle that the last frame did not draw, and that would have owned a pixel. `draws` are those
 * of the camera's own pass. A surface that is not opaque hides nothing.
 */
export function meshesWithLostTriangles(
  camera: Camera,
  draws: readonly Draw[],
  width = 160,
  height = 120,
): string[] {
  const scene = camera.getScene();
  const buffer = new ZBuffer<AbstractMesh | null>(width, height, scene.getEngine().isNDCHalfZRange);
  const { data, length } = scene.getActiveMeshes();
  const active = new Set(data.slice(0, length));
  const missing: (() => void)[] = [];

  for (const mesh of scene.meshes) {
    const source = mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh);
    const positions = source.getVerticesData("position");
    if (!positions || !mesh.isEnabled() || !mesh.isVisible || !(mesh.layerMask & camera.layerMask)) continue;
    const all = source.isUnIndexed
      ? Array.from({ length: positions.length / 3 }, (_, i) => i)
      : source.getIndices()!;
    const world = mesh.computeWorldMatrix();
    const winding = drawnWinding(source, world.determinant() < 0);
    const toView = multiply(world.m, camera.getViewMatrix().m);
    const own = active.has(mesh) ? draws.filter((draw) => draw.mesh === source) : [];

    for (const copy of copiesOf(source)) {
      const ofCopy = own.filter(
        ({ copies }) => !copy || copies!.some((each) => each.every((value, k) => value === copy[k])),
      );
      const drawn = ofCopy.flatMap(({ indices }) => indices);
      const ahead = scene.useRightHandedSystem ? -1 : 1;
      const vertices = project(
        positions,
        copy ? multiply(copy, toView) : toView,
        camera.getProjectionMatrix().m,
        ahead,
      );
      if (isOpaque(source)) buffer.draw(null, vertices, drawn, winding);
      missing.push(() => buffer.draw(mesh, vertices, without(all, drawn), winding));
    }
  }
  for (const draw of missing) draw();
  return [...buffer.pixelCounts().keys()].flatMap((mesh) => mesh?.name ?? []);
}

function copiesOf(mesh: Mesh): (Float32Array | null)[] {
  if (!mesh.hasThinInstances) return [null];
  const matrices = mesh.getVertexBuffer("world0")!.getData() as Float32Array;
  return Array.from({ length: mesh.thinInstanceCount }, (_, i) => matrices.subarray(i * 16, i * 16 + 16));
}

function isOpaque(mesh: Mesh): boolean {
  const { material } = mesh;
  const refracts = (material as { subSurface?: { isRefractionEnabled: boolean } } | null)?.subSurface
    ?.isRefractionEnabled;
  return !(material?.needAlphaBlendingForMesh(mesh) || material?.needAlphaTestingForMesh(mesh) || refracts);
}

function without(all: ArrayLike<number>, drawn: readonly number[]): number[] {
  const keyOf = (indices: ArrayLike<number>, at: number): string =>
    `${indices[at]} ${indices[at + 1]} ${indices[at + 2]}`;
  const keys = new Set<string>();
  for (let at = 0; at < drawn.length; at += 3) keys.add(keyOf(drawn, at));
  const rest: number[] = [];
  for (let at = 0; at < all.length; at += 3)
    if (keys.size === 0 || !keys.has(keyOf(all, at))) rest.push(all[at], all[at + 1], all[at + 2]);
  return rest;
}
