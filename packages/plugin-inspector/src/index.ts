import type { RoomManager } from "@babylon-portals/core";
import { ShowInspector } from "@babylonjs/inspector";
import { LevelEditor } from "./editing/level-editor.js";
import type {
  InspectorHandle,
  PortalsServiceDefinition,
  PortalsServiceOptions,
  ShowPortalsInspectorOptions,
} from "./public-types.js";
import { SERVICES_CONSUMED, startService } from "./service.js";

export type * from "./public-types.js";

/**
 * The panels and handles for one manager, to pass to `ShowInspector` among its `serviceDefinitions`.
 *
 * @example
 * ```ts
 * ShowInspector(scene, { serviceDefinitions: [createPortalsService(manager, { bytes })] });
 * ```
 */
export function createPortalsService(
  manager: RoomManager,
  options: PortalsServiceOptions = {},
): PortalsServiceDefinition {
  return {
    friendlyName: "Rooms and Portals",
    consumes: [...SERVICES_CONSUMED],
    factory: startService.bind(null, manager, options),
  };
}

/** Opens the Inspector on a manager's scene, with the panels and handles. */
export function showPortalsInspector(
  manager: RoomManager,
  { inspector = {}, ...options }: ShowPortalsInspectorOptions = {},
): InspectorHandle {
  const serviceDefinitions = [
    ...(inspector.serviceDefinitions ?? []),
    createPortalsService(manager, options),
  ];
  return ShowInspector(manager.scene, { ...inspector, serviceDefinitions });
}

/**
 * Whether a level has edits that have not been saved, even if the Inspector has been closed since. Ask this before you
 * dispose the scene. Before the page is left or reloaded, the browser asks the user by itself.
 */
export function hasUnsavedEdits(manager: RoomManager): boolean {
  return LevelEditor.hasUnsavedEdits(manager);
}
