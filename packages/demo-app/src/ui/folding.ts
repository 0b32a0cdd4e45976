/** The same as in the style sheet. */
export const smallScreen = matchMedia("(max-width: 700px), (max-height: 480px)");

/** Panels start folded on a phone, and follow when the window changes between small and large. */
export function foldPanelsOnSmallScreens(): void {
  const fold = (): void => {
    for (const panel of document.querySelectorAll("details")) panel.open = !smallScreen.matches;
  };
  fold();
  smallScreen.addEventListener("change", fold);
}
