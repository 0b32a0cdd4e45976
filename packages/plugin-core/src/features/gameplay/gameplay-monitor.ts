import type { Observer } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DenseSet } from "../../util/dense-set.js";
import { CameraView } from "../../babylon/camera-view.js";
import type { Level } from "../../conversion/level.js";
import type { RoomGroup } from "../../rooms/room-group.js";
import type { Room } from "../../rooms/room.js";
import type { CullResult } from "../../world/cull/culler.js";
import { PlayArea } from "./play-area.js";
import { StateEvents } from "../../babylon/state-events.js";

/** Something with a place of its own that is told what the cameras make of it. */
export interface Watcher {
  /** Called while the world still holds the view. */
  _noteView(level: Level, view: CameraView): void;
  /** Called once the frame is over, with null if there is no level. */
  _finishFrame(level: Level | null, inPlay: ReadonlySet<Room>): void;
}

type Listened = StateEvents<Room> | StateEvents<RoomGroup>;

/** Raises gameplay events after each frame. It hooks the scene only while something listens. */
export class GameplayMonitor {
  readonly area = new PlayArea();
  private readonly listened = new DenseSet<Listened>();
  private readonly watchers = new DenseSet<Watcher>();
  private readonly turn: (Watcher | null)[] = [];
  private hasNewListener = false;
  private cursor = 0;
  private observer: Observer<Scene> | null = null;
  private readonly ownView = new CameraView();
  private viewsVersion = 0;

  constructor(
    private readonly scene: Scene,
    private readonly levelNow: () => Level | null,
  ) {}

  eventsFor<T extends Room | RoomGroup>(subject: T): StateEvents<T> {
    const events: StateEvents<T> = new StateEvents(subject, () => {
      this.listened.add(events as unknown as Listened);
      this.hasNewListener = true;
      this.start();
    });
    return events;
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
    this.observer ??= this.scene.onAfterRenderObservable.add(() => this.finishFrame());
  }

  private finishFrame(): void {
    const level = this.levelNow();
    if (level) {
      // Handles noted before a room came or went may mean other rooms now.
      if (level.graph.version !== this.viewsVersion) this.area.discardViews();
      if (!this.area.hasViews) this.lookForOurselves(level);
      if (this.area.update(level) || this.hasNewListener) this.tellRooms();
    }
    // A copy, as listeners may add and remove watchers.
    const { watchers, turn } = this;
    const count = watchers.items.length;
    for (let i = 0; i < count; i++) turn[i] = watchers.items[i];
    for (let i = 0; i < count; i++) {
      if (watchers.has(turn[i]!)) turn[i]!._finishFrame(this.levelNow(), this.area.rooms);
      turn[i] = null;
    }
    this.dropOneUnheard();
  }

  /** Play goes on while culling is switched off. */
  private lookForOurselves(level: Level): void {
    const { activeCameras, activeCamera } = this.scene;
    const count = activeCameras?.length ? activeCameras.length : activeCamera ? 1 : 0;
    for (let i = 0; i < count; i++) {
      const view = this.ownView.setFromCamera(activeCameras?.length ? activeCameras[i] : activeCamera!);
      this.noteView(level, view, level.world.cull(view.viewProjection, view));
    }
  }

  /** Exits come before enters, and rooms before their groups. */
  private tellRooms(): void {
    this.hasNewListener = false;
    const isRoom = (events: Listened): events is StateEvents<Room> => "_handle" in events.subject;
    const isInPlay = (events: Listened): boolean => {
      const rooms = isRoom(events) ? [events.subject] : [...events.subject._rooms];
      return rooms.some((room) => room._handle >= 0 && this.area.rooms.has(room));
    };
    const ordered = this.listened.items.toSorted((a, b) => Number(isRoom(b)) - Number(isRoom(a)));
    for (const state of [false, true])
      for (const events of ordered) if (isInPlay(events) === state) events.set(state);
  }

  /** Babylon does not say when a listener is removed, so one subject is looked at on each frame. */
  private dropOneUnheard(): void {
    const { items } = this.listened;
    if (items.length > 0) {
      const events = items[(this.cursor = (this.cursor + 1) % items.length)];
      const isGone = "_handle" in events.subject && events.subject._handle < 0 && !events.isOn;
      if (events.hasListeners && !isGone) return;
      this.listened.delete(events);
      events.isOn = false;
    }
    if (items.length + this.watchers.items.length > 0) return;
    this.dispose();
    this.area.clear();
  }
}
