// Loaded on demand: the Inspector is several times the size of the rest of the app.
import { showPortalsInspector, type InspectorHandle } from "@babylon-portals/inspector";
import { PointerEventTypes } from "@babylonjs/core/Events/pointerEvents.js";
import type { Input } from "../movement/input.js";
import type { Stage } from "../stage/stage.js";
import { OVERLAYS } from "../ui/switches.js";

export { hasUnsavedEdits } from "@babylon-portals/inspector";

/** Opens the Inspector on a level, and hands it the pointer until it is closed. */
export function openEditor(stage: Stage, input: Input, fileName: string): InspectorHandle {
  const { scene, manager, pilot, overlay } = stage;
  // The Inspector has switches of its own for these.
  const shown = OVERLAYS.filter((layer) => overlay[layer]);
  for (const layer of shown) overlay[layer] = false;
  void stage.merger.switch(false);
  stage.frozen = false;
  pilot.touring = false;
  pilot.detached = true;
  stage.household?.openAllDoors();

  scene.skipPointerMovePicking = scene.skipPointerDownPicking = scene.skipPointerUpPicking = true;
  scene.attachControl();
  // A press on a handle never reaches the scene, so only the other drags turn the camera.
  input.dragsTurn = false;
  const observer = scene.onPointerObservable.add(
    ({ type }) => (input.dragsTurn = type === PointerEventTypes.POINTERDOWN),
    PointerEventTypes.POINTERDOWN | PointerEventTypes.POINTERUP,
  );

  const inspector = showPortalsInspector(manager, {
    bytes: stage.level.bytes,
    fileName,
    inspector: { themeMode: "dark", disableTeachingMoments: true },
  });
  inspector.onDisposed.add(() => {
    observer.remove();
    scene.detachControl();
    input.dragsTurn = true;
    stage.frozen = false;
    manager.cullCamera = null;
    for (const layer of shown) overlay[layer] = true;
  });
  return inspector;
}
