// Changes to the scene, the camera, or a whole part of the level.
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { ScenePerformancePriority } from "@babylonjs/core/scene.js";
import { all, type Change, change, disposing, move, set, type Undo } from "./change.js";
import { newBox } from "./props.js";

function disable(node: Node): Undo {
  node.setEnabled(false);
  return () => node.setEnabled(true);
}

export const SCENE_CHANGES: Change[] = [
  change("level: the camera's room off", ({ walls }) => disable(walls[0].parent!)),
  change("level: the camera's storey off", ({ walls }) => disable(walls[0].parent!.parent!)),
  change("level: the upper storey off", ({ scene }) => disable(scene.getNodeByName("upper floor")!), {
    mayNotShow: true,
  }),
  change("level: all of it moved", ({ scene }) =>
    move(scene.getNodeByName("building") as TransformNode, new Vector3(0.5, 0.25, -0.5)),
  ),
  change(
    "level: moved without its frozen meshes",
    ({ scene, walls, prop }) => {
      const frozen = [...walls, prop].map((mesh) => mesh.freezeWorldMatrix());
      const building = scene.getNodeByName("building") as TransformNode;
      return all(
        () => frozen.forEach((mesh) => mesh.unfreezeWorldMatrix()),
        move(building, new Vector3(1.5, 0.25, -1.5)),
      );
    },
    { onlyAlone: true },
  ),
  change("scene: wireframe", ({ scene }) => set(scene, { forceWireframe: true })),
  change("scene: points", ({ scene }) => set(scene, { forcePointsCloud: true })),
  change("scene: a clip plane", ({ scene, walls, forward }) => {
    const behindWall = walls[1].getBoundingInfo().boundingBox.centerWorld.add(forward.scale(0.5));
    return set(scene, { clipPlane2: Plane.FromPositionAndNormal(behindWall, forward.negate()) });
  }),
  change("scene: skipFrustumClipping", ({ scene, prop, offset }) =>
    all(
      set(scene, { skipFrustumClipping: true }),
      set(prop, { doNotSyncBoundingInfo: true }),
      move(prop, offset),
    ),
  ),
  change(
    "scene: all but the prop in rendering group 1",
    ({ scene, prop }) =>
      all(...scene.meshes.filter((mesh) => mesh !== prop).map((mesh) => set(mesh, { renderingGroupId: 1 }))),
    { mayNotShow: true, alsoBeforeConversion: true },
  ),
  change(
    "scene: meshes swapped for a list without the wall",
    ({ scene, walls }) =>
      set(scene, { meshes: scene.meshes.filter((mesh) => !walls.some((wall) => wall === mesh)) }),
    { onlyAlone: true },
  ),
  change("scene: the wall dropped by customLODSelector", ({ scene, walls }) =>
    set(scene, { customLODSelector: (mesh) => (walls.some((wall) => wall === mesh) ? null : mesh) }),
  ),
  ...(["Intermediate", "Aggressive"] as const).map((priority) =>
    change(
      `scene: ${priority} priority`,
      (target) => {
        const undo = set(target.scene, { performancePriority: ScenePerformancePriority[priority] });
        const box = newBox(target, target.prop.position);
        box.computeWorldMatrix(true);
        box.position.copyFrom(target.inView);
        return all(undo, disposing(box));
      },
      { onlyAlone: true },
    ),
  ),
  change("camera: on a layer that the wall is not on", ({ camera, walls }) =>
    all(set(camera, { layerMask: 1 }), ...walls.map((wall) => set(wall, { layerMask: 2 }))),
  ),
  change("camera: near plane beyond the wall", ({ camera }) => set(camera, { minZ: 4.9 })),
  change("camera: very wide", ({ camera }) => set(camera, { fov: 2.6 })),
  change("camera: orthographic", ({ scene, camera }) => {
    // Babylon 8 and 9.0 switch only new materials to the orthographic shader, so the stock scene would not compile it.
    scene.markAllMaterialsAsDirty(Constants.MATERIAL_MiscDirtyFlag);
    return set(camera, {
      mode: Camera.ORTHOGRAPHIC_CAMERA,
      orthoLeft: -4,
      orthoRight: 4,
      orthoTop: 3,
      orthoBottom: -3,
    });
  }),
  change("camera: a second one in the next room", ({ scene, camera, prop, forward }) => {
    const second = new TargetCamera(
      "second",
      prop.position.subtract(forward).add(new Vector3(0.2, 0.1, 0.3)),
      scene,
    );
    second.setTarget(prop.position.clone());
    Object.assign(second, { minZ: 0.05, viewport: new Viewport(0, 0, 0.4, 0.4) });
    scene.activeCameras = [camera, second];
    return () => {
      Object.assign(scene, { activeCameras: [], activeCamera: camera });
      second.dispose();
    };
  }),
];
