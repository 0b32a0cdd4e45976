import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { inheritedSetting } from "../../babylon/extras.js";
import { drawnSidesWith, Sides } from "../../babylon/material-facts.js";
import { filledSurfaceOf, isShown, PositionCache } from "../../babylon/mesh-geometry.js";
import { hasGeometry, ownNameOf } from "../../babylon/nodes.js";
import { isOpaque } from "../../babylon/opacity.js";
import type { Level } from "../../conversion/level.js";
import type { Model, ModelSurface, RoomShape } from "../../finding/model.js";
import { plainName } from "../../format/names.js";
import { NODE_PROPERTIES } from "../../format/properties.js";
import { compose, identity, invertAffine, transformPoints } from "../../geometry/matrix.js";
import { toVectors } from "../../geometry/vector.js";
import type { Room } from "../../rooms/room.js";

/** The level as the search takes it, in the space that `toWorld` leads from. `given` are the rooms that are kept. */
export function* readModel(
  level: Level,
  toWorld: Float64Array,
  given: readonly Room[],
  isRoomShape: (mesh: AbstractMesh) => boolean,
): Generator<number, Model & { shapeMeshes: AbstractMesh[] }> {
  const { tracker, graph, world } = level;
  const fromWorld = invertAffine(toWorld);
  const positions = new PositionCache();
  const surfaces: ModelSurface[] = [];
  const shapes: RoomShape[] = [];
  const shapeMeshes: AbstractMesh[] = [];
  for (const mesh of level.scene.meshes.filter((each) => hasGeometry(each) && !tracker.markers.has(each))) {
    yield 0;
    const isShape = isRoomShape(mesh) || inheritedSetting(NODE_PROPERTIES.roomShape, mesh) === true;
    const isStructure = isShown(mesh) && mesh.isEnabled() && tracker.standsStill(mesh);
    mesh.computeWorldMatrix();
    const surface = !mesh.isDisposed() && (isShape || isStructure) && filledSurfaceOf(mesh, positions);
    if (!surface) continue;
    const transform = compose(Float64Array.from(surface.transform!), fromWorld, identity());
    if (isShape) {
      shapes.push({ ...surface, transform, name: plainName(ownNameOf(mesh)) });
      shapeMeshes.push(mesh);
      continue;
    }
    const sides = drawnSidesWith(mesh, mesh.material);
    const isOpaqueNow = isOpaque(mesh, tracker.assumedOpaque.has(mesh));
    surfaces.push({
      ...surface,
      transform,
      reversed: sides === Sides.Both ? surface.reversed : sides === Sides.Back,
      twoSided: sides === Sides.Both,
      isOpaque: isOpaqueNow,
    });
  }
  const portals = graph.listed.portals.filter(({ _room }) => given.includes(_room!));
  return {
    surfaces,
    shapes,
    shapeMeshes,
    portals: portals.map((portal) => toVectors(transformPoints(portal._corners, fromWorld))),
    givenRoomAt(point) {
      const [x, y, z] = transformPoints(point, toWorld);
      const handle = given.length > 0 ? world.roomAt(x, y, z) : null;
      return handle === null ? -1 : given.indexOf(graph.roomByHandle(handle));
    },
  };
}
