import "@babylonjs/core/Culling/ray.js";
import { PointerEventTypes } from "@babylonjs/core/Events/pointerEvents.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { Session } from "../session.js";
import { pickEntity } from "./picking.js";

/** Takes the clicks in the view that are meant for a tool, a handle, a portal, a hull or an occluder. */
export function listenForClicks(session: Session): IDisposable {
  const { manager, handles, overlay, marks } = session;
  const { scene } = manager;

  const takeClick = (x: number, y: number): boolean => {
    const ray = scene.createPickingRay(x, y, null, scene.cameraToUseForPointers ?? scene.activeCamera);
    if (session.tool) {
      session.useTool(ray);
      return true;
    }
    if (handles.isOn(ray)) return true;
    const { portals, hulls, occluders } = overlay;
    const entity = pickEntity(manager, ray, { portals, hulls, occluders, outlined: marks.cameraRoom });
    if (entity) session.select(entity);
    return entity !== null;
  };

  // It goes first, or the Inspector's own picking would select the mesh behind what was clicked.
  const observer = scene.onPrePointerObservable.add(
    ({ event }, state) => {
      if (event.button === 0 && scene.activeCamera)
        state.skipNextObservers = takeClick(scene.pointerX, scene.pointerY);
    },
    // Babylon calls any click that soon follows another a double one, wherever it is.
    PointerEventTypes.POINTERTAP | PointerEventTypes.POINTERDOUBLETAP,
    true,
  );
  return { dispose: () => observer.remove() };
}
