import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CameraView } from "../../babylon/camera-view.js";
import type { StateEvents } from "../../babylon/state-events.js";
import type { Level } from "../../conversion/level.js";
import { adviceFor } from "../../manager/missing-features.js";
import { levelOf, type Feature, type RoomCuller } from "../../manager/room-culler.js";
import type { GameplayEvents } from "../../rooms/room-graph.js";
import { Room } from "../../rooms/room.js";
import { DenseSet } from "../../util/dense-set.js";
import type { CullResult } from "../../world/cull/culler.js";
import { PlayArea } from "./play-area.js";

/** Something with a place of its own that is told what the cameras make of it. */
export interface Watcher {
  /** Called while the world still holds the view. */
  _noteView(level: Level, view: CameraView): void;
  /** Called once the frame is over, with null if there is no level. */
  _finishFrame(level: Level | null, inPlay: ReadonlySet<Room>): void;
}

const monitors = new WeakMap<RoomCuller, GameplayMonitor>();

/** Rooms, groups and notifiers say when they come into play and leave it. */
export const gameplayFeature: Feature = {
  name: "gameplay",
  attach(level, manager) {
    const monitor = GameplayMonitor.of(manager);
    return {
      listenerAdded: (events) => monitor.addListened(events),
      afterCull: (view, result) => monitor.noteView(level, view, result),
      dispose: () => monitor.clear(),
    };
  },
  release: (manager) => monitors.get(manager)?.dispose(),
};

/** Raises gameplay events after each frame. It hooks the scene only while something listens. */
export class GameplayMonitor {
  readonly area = new PlayArea();
  private readonly listened = new DenseSet<GameplayEvents>();
  private readonly watchers = new DenseSet<Watcher>();
  private readonly turn: (Watcher | null)[] = [];
  private hasNewListener = false;
  private cursor = 0;
  private observer: Observer<Scene> | null = null;
  private readonly ownView = new CameraView();
  private viewsVersion = 0;

  private constructor(private readonly manager: RoomCuller) {}

  /** It outlives the manager's levels, as notifiers do. It throws if the manager has no gameplay feature. */
  static of(manager: RoomCuller): GameplayMonitor {
    if (!manager._features.includes(gameplayFeature))
      throw new Error(`Gameplay events are off. ${adviceFor("gameplay")}`);
    if (!monitors.has(manager)) monitors.set(manager, new GameplayMonitor(manager));
    return monitors.get(manager)!;
  }

  addListened(events: GameplayEvents): void {
    this.listened.add(events);
    this.hasNewListener = true;
    this.start();
  }

  addWatcher(watcher: Watcher): void {
    this.watchers.add(watcher);
    this.start();
  }

  removeWatcher(watcher: Watcher): void {
    this.watchers.delete(watcher);
  }

  noteView(level: Level, view: CameraView, result: CullResult): void {
    if (!this.observer) return;
    if (level.graph.version !== this.viewsVersion) this.area.discardViews();
    this.viewsVersion = level.graph.version;
    this.area.addView(result);
    const { items } = this.watchers;
    for (let i = 0; i < items.length; i++) items[i]._noteView(level, view);
  }

  /** Takes everything out of play, as the level is gone. */
  clear(): void {
    this.area.clear();
    for (const events of [...this.listened.items]) {
      this.listened.delete(events);
      events.set(false);
    }
    for (const watcher of [...this.watchers.items]) watcher._finishFrame(null, this.area.rooms);
  }

  dispose(): void {
    this.observer?.remove(true);
    this.observer = null;
  }

  private start(): void {
    this.observer ??= this.manager.scene.onAfterRenderObservable.add(() => this.finishFrame());
  }

  private finishFrame(): void {
    const level = levelOf(this.manager);
    if (level) {
      // Handles noted before a room came or went may mean other rooms now.
      if (level.graph.version !== this.viewsVersion) this.area.discardViews();
      if (!this.area.hasViews) this.cullActiveCameras(level);
      if (this.area.update(level) || this.hasNewListener) this.raiseRoomEvents();
    }
    // A copy, as listeners may add and remove watchers.
    const { watchers, turn } = this;
    const count = watchers.items.length;
    for (let i = 0; i < count; i++) turn[i] = watchers.items[i];
    for (let i = 0; i < count; i++) {
      if (watchers.has(turn[i]!)) turn[i]!._finishFrame(levelOf(this.manager), this.area.rooms);
      turn[i] = null;
    }
    this.dropOneWithoutListeners();
  }

  /** Play goes on while culling is switched off. */
  private cullActiveCameras(level: Level): void {
    const { activeCameras, activeCamera } = this.manager.scene;
    const count = activeCameras?.length ? activeCameras.length : activeCamera ? 1 : 0;
    for (let i = 0; i < count; i++) {
      const view = this.ownView.setFromCamera(activeCameras?.length ? activeCameras[i] : activeCamera!);
      this.noteView(level, view, level.world.cull(view.viewProjection, view));
    }
  }

  /** Exits come before enters, and rooms before their groups. */
  private raiseRoomEvents(): void {
    this.hasNewListener = false;
    const isRoom = (events: GameplayEvents): events is StateEvents<Room> => events.subject instanceof Room;
    const isInPlay = (events: GameplayEvents): boolean => {
      const rooms = isRoom(events) ? [events.subject] : [...events.subject._rooms];
      return rooms.some((room) => room._handle >= 0 && this.area.rooms.has(room));
    };
    const ordered = this.listened.items.toSorted((a, b) => Number(isRoom(b)) - Number(isRoom(a)));
    for (const state of [false, true])
      for (const events of ordered) if (isInPlay(events) === state) events.set(state);
  }

  /** Babylon does not say when a listener is removed, so one subject is looked at on each frame. */
  private dropOneWithoutListeners(): void {
    const { items } = this.listened;
    if (items.length > 0) {
      const events = items[(this.cursor = (this.cursor + 1) % items.length)];
      const isGone = events.subject instanceof Room && events.subject._handle < 0 && !events.isOn;
      if (events.hasListeners && !isGone) return;
      this.listened.delete(events);
      events.isOn = false;
    }
    if (items.length + this.watchers.items.length > 0) return;
    this.dispose();
    this.area.clear();
  }
}
