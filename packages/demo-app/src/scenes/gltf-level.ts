import type { RoomManagerOptions } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import type { Scene } from "@babylonjs/core/scene.js";
import { isMovingPart } from "../household/household.js";
import { Tour } from "../movement/tour.js";
import type { Level, OnProgress } from "../stage/level.js";

export async function loadGltfLevel(
  source: string | File,
  scene: Scene,
  onProgress: OnProgress,
  options: RoomManagerOptions = {},
): Promise<Level> {
  const { manager, container, bytes } = await loadLevel(source, scene, {
    ...options,
    onProgress: ({ stage, fraction }) => onProgress(stage, fraction),
  });
  return {
    manager,
    bytes,
    solids: container.meshes.filter((mesh) => !isMovingPart(mesh)),
    tour: Tour.find(container.transformNodes),
  };
}
