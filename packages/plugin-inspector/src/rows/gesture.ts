import { useEffect, useRef, type DOMAttributes } from "react";
import type { History } from "../editing/history.js";

/** Handlers that make one step of all that a row changes while a pointer or an arrow key is held in it. */
export function useGesture(history: History, label: string): DOMAttributes<HTMLElement> {
  const finish = useRef<(() => void) | null>(null);
  useEffect(() => () => finish.current?.(), []);

  const start = (row: HTMLElement, endings: readonly string[]): void => {
    if (finish.current) return;
    // A pane may be in a window of its own.
    const { activeElement, defaultView } = row.ownerDocument;
    // What was typed in another row is committed as it loses focus, and is a step of its own.
    if (activeElement?.matches("input") && !row.contains(activeElement))
      (activeElement as HTMLElement).blur();
    const listening = new AbortController();
    const end = (): void => {
      finish.current = null;
      listening.abort();
      history.end();
    };
    finish.current = end;
    history.begin(label);
    const { signal } = listening;
    for (const ending of endings) defaultView?.addEventListener(ending, end, { signal, capture: true });
    defaultView?.addEventListener("blur", end, { signal });
  };

  return {
    onPointerDownCapture: ({ currentTarget, target }) => {
      // React also sends the events of a row's pop-ups here, and those must keep their focus.
      if (currentTarget.contains(target as Node)) start(currentTarget, ["pointerup", "pointercancel"]);
    },
    onKeyDownCapture: ({ currentTarget, key }) => {
      if (key.startsWith("Arrow")) start(currentTarget, ["keyup"]);
    },
  };
}
