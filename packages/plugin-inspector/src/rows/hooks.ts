import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { useCallback, useEffect, useReducer, useSyncExternalStore } from "react";
import type { Session } from "../session.js";

function useRenderOn(observable: Observable<void>): void {
  const [, render] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const observer = observable.add(() => render());
    return () => observer.remove();
  }, [observable]);
}

/** Renders again after every change to the level. The panels keep no copy of it: they read it as they render. */
export function useChanges(session: Session): void {
  useRenderOn(session.onChangedObservable);
}

/** Renders again a few times a second. */
export function useTicks(session: Session): void {
  useRenderOn(session.onTickObservable);
}

/** A value that may change without notice, compared by identity. It renders again only when it does. */
export function useLiveValue<Value>(session: Session, read: () => Value): Value {
  const subscribe = useCallback(
    (check: () => void) => {
      const observers = [session.onTickObservable.add(check), session.onChangedObservable.add(check)];
      return () => observers.forEach((observer) => observer.remove());
    },
    [session],
  );
  return useSyncExternalStore(subscribe, read);
}
