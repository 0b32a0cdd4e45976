import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { appendGlb } from "../../../plugin-core/test/support/levels/append-glb.js";
import { convertStage } from "../../../plugin-core/test/support/converted.js";
import { createScene, type Handedness } from "../../../plugin-core/test/support/scenes.js";
import { Stage } from "../../../plugin-core/test/support/stage.js";
import { LevelEditor } from "../../src/editing/level-editor.js";

/** Loads a .glb whose top node is named `level`, and opens an editor on it. */
export async function openLevel(bytes: Uint8Array, handedness?: Handedness) {
  const scene = createScene(handedness);
  await appendGlb(bytes, scene);
  const converted = convertStage(new Stage(scene.getTransformNodeByName("level")!));
  return { ...converted, editor: new LevelEditor(converted.manager) };
}

export type Workshop = Awaited<ReturnType<typeof openLevel>>;

/** All that an edit can change, in glTF's axes and to a millimetre, so that it compares across handednesses. */
export function describeLevel({ manager, stage }: Workshop) {
  const mirror = stage.scene.useRightHandedSystem ? 1 : -1;
  const place = ({ x, y, z }: Record<"x" | "y" | "z", number>) =>
    [x * mirror, y, z].map((value) => Math.round(value * 1000 + 0.1234)).join();
  const byName = <T extends { name: string }>(items: T[]) =>
    items.sort((a, b) => a.name.localeCompare(b.name));
  const meshes = stage.scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0);
  return {
    options: manager.options,
    rooms: byName(
      manager.rooms.map((room) => ({
        name: room.node.name,
        points: room.points.map((point) => point.asArray()),
        simplify: room.simplify,
        priority: room.priority,
      })),
    ),
    portals: byName(
      manager.portals.map((portal) => ({
        name: `${portal.room?.node.name}/${portal.node.name}`,
        to: portal.linkedRoom?.node.name,
        corners: portal.getWorldPoints().map(place).sort(),
        switches: [portal.active, portal.twoWay, portal.margin],
      })),
    ),
    occluders: byName(
      manager.occluders.map(({ node, shape, spheres, points, holePoints, size, active, twoWay }) => ({
        name: node.name,
        frame: [Vector3.Zero(), Vector3.Right(), Vector3.Up(), Vector3.Forward()].map((point) =>
          place(Vector3.TransformCoordinates(point, node.computeWorldMatrix(true))),
        ),
        form: JSON.stringify([
          spheres.map(({ center, radius }) => [center.asArray(), radius]),
          points,
          holePoints,
          size.asArray(),
        ]),
        switches: [shape, active, twoWay],
      })),
    ),
    baked: manager.bakedOccluderCount,
    meshes: byName(
      meshes.map((mesh) => ({ name: mesh.name, shown: mesh.isVisible, mode: manager.getPortalMode(mesh) })),
    ),
  };
}
