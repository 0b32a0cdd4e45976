import { useEffect, useRef, type RefObject } from "react";

/** How long after a selection the explorer may still be scrolling to it. */
const SCROLL_MS = 2000;

/**
 * Gives a ref for an element inside a row of the Scene Explorer, and keeps that row in sight when it is selected. The explorer
 * takes every row to be 32 pixels high, so with smaller rows it scrolls too far, and the row ends up under the filter box.
 */
export function useRevealedRow(isSelected: boolean): RefObject<HTMLSpanElement | null> {
  const inside = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const row = inside.current?.closest("[role=treeitem]");
    const tree = row?.closest("[role=tree]");
    if (!isSelected || !row || !tree) return undefined;
    const listening = new AbortController();
    const stop = (): void => listening.abort();
    const options = { capture: true, passive: true, signal: listening.signal };
    const reveal = (): void => row.scrollIntoView({ block: "nearest" });
    reveal();
    tree.addEventListener("scrollend", reveal, options);
    tree.addEventListener("wheel", stop, options);
    tree.addEventListener("pointerdown", stop, options);
    AbortSignal.timeout(SCROLL_MS).addEventListener("abort", stop);
    return stop;
  }, [isSelected]);
  return inside;
}
