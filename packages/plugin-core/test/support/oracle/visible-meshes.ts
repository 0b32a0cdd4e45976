import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type ClipVertex, type Winding, ZBuffer } from "./z-buffer.js";

type Matrix16 = ArrayLike<number>;

const WIDTH = 80;
const HEIGHT = 60;

/**
 * The meshes that own pixels when the whole scene is drawn, and how many each owns. It knows nothing of rooms,
 * and takes every surface as opaque. Where surfaces coincide, the pixel goes to a mesh of `winsTies`.
 */
export function visibleMeshes(
  scene: Scene,
  camera: Camera,
  winsTies: ReadonlySet<AbstractMesh> = new Set(),
): Map<AbstractMesh, number> {
  const buffer = new ZBuffer<AbstractMesh>(WIDTH, HEIGHT, scene.getEngine().isNDCHalfZRange);
  const view = camera.getViewMatrix().m;
  const projection = camera.getProjectionMatrix().m;
  const ahead = scene.useRightHandedSystem ? -1 : 1;
  const shown = scene.meshes.filter((mesh) => isShown(mesh, camera));

  for (const mesh of [...shown.filter((m) => winsTies.has(m)), ...shown.filter((m) => !winsTies.has(m))]) {
    const source = mesh instanceof InstancedMesh ? mesh.sourceMesh : (mesh as Mesh);
    const positions = source.getVerticesData("position");
    if (!positions) continue;
    const indices = source.isUnIndexed
      ? Array.from({ length: positions.length / 3 }, (_, index) => index)
      : (source.getIndices() ?? []);
    const world = mesh.computeWorldMatrix();
    const winding = drawnWinding(source, world.determinant() < 0);
    const meshToView = multiply(world.m, view);
    const copies = mesh.hasThinInstances
      ? source.thinInstanceGetWorldMatrices().map((copy) => multiply(copy.m, meshToView))
      : [meshToView];
    for (const toView of copies) {
      buffer.draw(mesh, project(positions, toView, projection, ahead), indices, winding);
    }
  }
  return buffer.pixelCounts();
}

function isShown(mesh: AbstractMesh, camera: Camera): boolean {
  return (
    mesh.isEnabled() && mesh.isVisible && mesh.visibility > 0 && (mesh.layerMask & camera.layerMask) !== 0
  );
}

export function drawnWinding(mesh: Mesh, mirrored: boolean): Winding {
  const { material } = mesh;
  if (material && !material.backFaceCulling) return "both";
  const orientation = material?.sideOrientation ?? mesh.sideOrientation;
  const frontIsClockwise = (orientation === Material.ClockWiseSideOrientation) !== mirrored;
  const drawsFront = material?.cullBackFaces ?? true;
  return frontIsClockwise === drawsFront ? "clockwise" : "counterclockwise";
}

export function project(positions: ArrayLike<number>, toView: Matrix16, projection: Matrix16, ahead: number) {
  const m = multiply(toView, projection);
  const vertices: ClipVertex[] = [];
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    vertices.push([
      x * m[0] + y * m[4] + z * m[8] + m[12],
      x * m[1] + y * m[5] + z * m[9] + m[13],
      x * m[2] + y * m[6] + z * m[10] + m[14],
      x * m[3] + y * m[7] + z * m[11] + m[15],
      ahead * (x * toView[2] + y * toView[6] + z * toView[10] + toView[14]),
    ]);
  }
  return vertices;
}

/** Babylon's own product rounds to Float32, which far from the origin would open cracks between walls. */
export function multiply(a: Matrix16, b: Matrix16): number[] {
  const product: number[] = [];
  for (let row = 0; row < 16; row += 4) {
    for (let col = 0; col < 4; col++) {
      product.push(
        a[row] * b[col] + a[row + 1] * b[col + 4] + a[row + 2] * b[col + 8] + a[row + 3] * b[col + 12],
      );
    }
  }
  return product;
}
