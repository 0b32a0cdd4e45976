import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { RoomManager } from "../room-manager.js";

type Undo = () => void;

/**
 * Makes `scene.render(false, true)` draw the same moment again and again: the app's per-frame callbacks do not run, and
 * the clocks of particles, sprites and materials stop. Returns the way to undo that.
 */
export function pauseScene(manager: RoomManager): Undo {
  const { scene } = manager;
  const engine = scene.getEngine();
  const undos = [
    mute(scene.onBeforeAnimationsObservable),
    mute(scene.onBeforeRenderObservable),
    mute(scene.onAfterRenderObservable),
    mute(engine.onEndFrameObservable),
    runManagerCallbacks(manager),
    override(scene, "actionManager", null!),
    override(scene, "proceduralTexturesEnabled", false),
    override(scene, "getAnimationRatio", () => 0),
    override(engine, "getDeltaTime", () => 0),
    ...scene.particleSystems.map((system) => override(system, "updateSpeed", 0)),
    // Without a clear, the pixels of one frame would fill the holes of the next.
    override(scene, "autoClear", true),
  ];
  return () => undos.forEach((undo) => undo());
}

/** The manager's own observers are muted with the app's, since nothing tells them apart. These stand in for them. */
function runManagerCallbacks(manager: RoomManager): Undo {
  const observers = [
    manager.scene.onBeforeRenderObservable.add(() => manager._beginFrame()),
    manager.scene.onAfterRenderObservable.add(() => manager._culler?.endFrame()),
  ];
  return () => observers.forEach((observer) => observer.remove());
}

/** An observer with a mask of 0 is skipped. It keeps its place, and one added by `addOnce` is not used up. */
function mute<T>({ observers }: Observable<T>): Undo {
  const undos = observers.map((observer) => override(observer, "mask", 0));
  return () => undos.forEach((undo) => undo());
}

/** Hides a field, method or accessor behind a plain value. No setter is called. */
function override<T extends object, K extends keyof T>(target: T, key: K, value: T[K]): Undo {
  const own = Object.getOwnPropertyDescriptor(target, key);
  Object.defineProperty(target, key, { value, configurable: true, writable: true });
  return () => void (own ? Object.defineProperty(target, key, own) : delete target[key]);
}
