import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { thinMatricesOf } from "../babylon/babylon-internals.js";
import { SceneMembership, type MembershipListener } from "../merge/scene-membership.js";
import { MultiMap } from "../util/multi-map.js";
import type { RoomManager } from "../room-manager.js";
import type { Room } from "../rooms/room.js";

/** The parts that stand in for a mesh with thin instances. */
export interface ThinInstanceSplit {
  /** One for each room that has copies in it, and one more for any that are in no room. */
  readonly meshes: readonly Mesh[];
  /** Disposes the parts, and shows the mesh again. */
  dispose(): void;
}

/**
 * Hides a mesh with thin instances, and makes a copy of it for each room with that room's instances,
 * so that only those of visible rooms are drawn. Later changes to the mesh's buffers do not reach the parts.
 */
export function splitThinInstancesByRoom(manager: RoomManager, mesh: Mesh): ThinInstanceSplit {
  if (!mesh.hasThinInstances) throw new Error(`"${mesh.name}" has no thin instances to split.`);
  const matrices = Array.from({ length: mesh.thinInstanceCount }, (_, i) =>
    Matrix.FromArray(thinMatricesOf(mesh), i * 16),
  );
  const centre = mesh.getRawBoundingInfo().boundingBox.center;
  const world = mesh.computeWorldMatrix(true);
  const byRoom = new MultiMap<Room | null, number>();
  matrices.forEach((matrix, index) => {
    byRoom.add(manager.roomAt(Vector3.TransformCoordinates(centre, matrix.multiply(world))), index);
  });
  const attributes = mesh.getVerticesDataKinds().flatMap((kind) => {
    const buffer = mesh.getVertexBuffer(kind)!;
    return buffer.getIsInstanced() && !/^(world|previousWorld)\d$/.test(kind) ? { kind, buffer } : [];
  });

  const meshes = [...byRoom.entries()].map(([room, indices]) => {
    const part = mesh
      .clone(`${mesh.name} in ${room?.name ?? "no room"}`, mesh.parent, true, false)
      .makeGeometryUnique();
    part.thinInstanceSetBuffer(
      "matrix",
      Float32Array.from(indices.flatMap((index) => Array.from(matrices[index].m))),
      16,
    );
    for (const { kind, buffer } of attributes) {
      const [data, size] = [buffer.getData() as Float32Array, buffer.getSize()];
      const values = indices.flatMap((index) => Array.from(data.slice(index * size, (index + 1) * size)));
      part.thinInstanceSetBuffer(kind, Float32Array.from(values), size);
    }
    part.thinInstanceRefreshBoundingInfo(true);
    return part;
  });
  const { isVisible } = mesh;
  mesh.isVisible = false;
  const stopFollowing = followInScene(mesh, meshes);
  return {
    meshes,
    dispose() {
      stopFollowing();
      for (const part of meshes) part.dispose();
      mesh.isVisible = isVisible;
    },
  };
}

/** Keeps the parts in the scene only while their mesh is, as its `AssetContainer` does not list them. Returns the way to stop. */
function followInScene(mesh: Mesh, parts: readonly Mesh[]): () => void {
  const scene = mesh.getScene();
  const membership = SceneMembership.acquire(scene);
  let isFollowing = true;
  const stop = (): void => {
    if (isFollowing) membership.release(listener, [mesh, ...parts]);
    isFollowing = false;
  };
  const listener: MembershipListener = {
    nodeLeft(node) {
      if (node === mesh) for (const part of parts) scene.removeMesh(part);
    },
    membershipChanged() {
      if (mesh.isDisposed()) stop();
      for (const part of parts.filter((each) => !each.isDisposed())) {
        if (mesh.isDisposed()) part.dispose();
        else if (membership.has(mesh) && !membership.has(part)) scene.addMesh(part);
      }
    },
  };
  membership.watch(listener, [mesh, ...parts]);
  return stop;
}
