import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable, type Observer } from "@babylonjs/core/Misc/observable.js";

/** A state with an observable for entering it and one for leaving it, which strictly alternate. */
export class StateEvents<T> {
  readonly onEnter: Observable<T>;
  readonly onExit: Observable<T>;
  isOn = false;
  /** What a listener has asked the state to be, while the others are still being told of the last change. */
  private wanted = false;
  private isNotifying = false;
  /** Listeners that came while the state was on, and are owed an enter before any exit. */
  private latecomers: Observer<T>[] | null = null;

  constructor(
    readonly subject: T,
    onListener: () => void,
  ) {
    this.onEnter = new Observable((observer) => {
      // A listener that adds itself again from within its call has had its enter.
      if (this.isOn && !this.isNotifying) (this.latecomers ??= []).push(observer);
      onListener();
    });
    this.onExit = new Observable(onListener);
  }

  /** `hasObservers` miscounts after `observer.remove()`, so it is not trusted alone. */
  get hasListeners(): boolean {
    const { onEnter, onExit } = this;
    return (
      (onEnter.observers.length > 0 && onEnter.hasObservers()) ||
      (onExit.observers.length > 0 && onExit.hasObservers())
    );
  }

  set(isOn: boolean): void {
    this.wanted = isOn;
    if (this.isNotifying) return;
    const { latecomers } = this;
    this.latecomers = null;
    if (latecomers) this.notify(this.onEnter, latecomers);
    while (this.isOn !== this.wanted) {
      this.isOn = this.wanted;
      const observable = this.isOn ? this.onEnter : this.onExit;
      this.notify(observable, observable.observers.slice());
    }
  }

  /** One at a time, so that a listener that throws does not keep the event from the others. */
  private notify(observable: Observable<T>, observers: Observer<T>[]): void {
    this.isNotifying = true;
    for (const observer of observers) {
      try {
        if (observable.observers.includes(observer)) observable.notifyObserver(observer, this.subject);
      } catch (error) {
        const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
        Logger.Error(`babylon-portals: a listener threw ${detail}`);
      }
    }
    this.isNotifying = false;
  }
}
