import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";

let dispatchDepth = 0;

/** A state with an observable for entering it and one for leaving it, which strictly alternate. */
export class StateEvents<T> {
  readonly onEnter: Observable<T>;
  readonly onExit: Observable<T>;
  isOn = false;
  /** Listeners that came while the state was on, and are owed an enter before any exit. */
  private latecomers: Observer<T>[] | null = null;

  constructor(
    readonly subject: T,
    onListener: () => void,
  ) {
    this.onEnter = new Observable((observer) => {
      // A listener that adds itself again from within its call has had its enter.
      if (this.isOn && dispatchDepth === 0) (this.latecomers ??= []).push(observer);
      onListener();
    });
    this.onExit = new Observable(onListener);
  }

  get hasListeners(): boolean {
    return this.onEnter.hasObservers() || this.onExit.hasObservers();
  }

  set(isOn: boolean): void {
    const { latecomers } = this;
    this.latecomers = null;
    if (latecomers) this.notify(this.onEnter, latecomers, true);
    if (isOn === this.isOn) return;
    this.isOn = isOn;
    const observable = isOn ? this.onEnter : this.onExit;
    this.notify(observable, observable.observers.slice(), isOn);
  }

  /** One at a time, so that a listener that throws does not keep the event from the others. */
  private notify(observable: Observable<T>, observers: Observer<T>[], state: boolean): void {
    dispatchDepth++;
    for (const observer of observers) {
      // A listener may have ended the state, by clearing the level.
      if (this.isOn !== state) break;
      try {
        if (observable.observers.includes(observer)) observable.notifyObserver(observer, this.subject);
      } catch (error) {
        Logger.Error(
          `babylon-portals: a listener threw ${error instanceof Error ? (error.stack ?? error.message) : String(error)}`,
        );
      }
    }
    dispatchDepth--;
  }
}
