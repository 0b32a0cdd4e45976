import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { sharedBy, SharedSlot } from "../util/shared-slot.js";

type Listener = (renderer: ObjectRenderer) => void;

const slots = new WeakMap<Scene, SharedSlot<Listener, Listener>>();

/**
 * Calls `onStart` whenever one of a scene's renderers starts, before its target is bound. Returns the way to stop.
 * A target may be made and drawn at once, while Babylon announces a renderer from a timer, and a texture before it has
 * a renderer. So this wraps the method that adds a renderer to the scene.
 */
export function watchRenderers(scene: Scene, onStart: Listener): () => void {
  const slot = sharedBy(slots, scene, () => slotOf(scene));
  const watch: Listener = (renderer) => void renderer.onInitRenderingObservable.add(onStart);
  const leave = slot.join(watch);
  scene.objectRenderers.forEach(watch);
  return () => {
    leave();
    for (const renderer of scene.objectRenderers) renderer.onInitRenderingObservable.removeCallback(onStart);
  };
}

/** The slot outlives its clients, so it is made where it cannot keep the first of them alive. */
function slotOf(scene: Scene): SharedSlot<Listener, Listener> {
  const slot: SharedSlot<Listener, Listener> = new SharedSlot(
    scene,
    "addObjectRenderer",
    (add) => (renderer) => {
      add.call(scene, renderer);
      for (const client of slot.clients) client(renderer);
    },
  );
  return slot;
}
