import type { ViewCheck } from "@babylon-portals/core/debug";
import type { IDisposable } from "@babylonjs/core/scene.js";

const RED = [255, 32, 64, 200];
/** In pixels of the page: how far a frame stands off a lost mesh, so that a loss of one pixel is found too. */
const FRAME_GAP = 6;

/** Lays what a check found over the view, on a canvas of its own. The scene is not touched, so it can be checked again. */
export function markLostPixels(view: HTMLCanvasElement, check: ViewCheck): IDisposable {
  const { width, height, mask, lostMeshes } = check;
  const marks = Object.assign(view.ownerDocument.createElement("canvas"), {
    width,
    height,
    role: "img",
    ariaLabel: "Lost pixels",
  });
  const picture = new ImageData(width, height);
  mask.forEach((isLost, i) => isLost && picture.data.set(RED, 4 * i));
  const context = marks.getContext("2d")!;
  context.putImageData(picture, 0, 0);

  const place = view.getBoundingClientRect();
  const pixel = width / place.width;
  const gap = FRAME_GAP * pixel;
  context.strokeStyle = "yellow";
  context.lineWidth = 2 * pixel;
  for (const { bounds } of lostMeshes)
    context.strokeRect(bounds.x - gap, bounds.y - gap, bounds.width + 2 * gap, bounds.height + 2 * gap);

  Object.assign(marks.style, {
    position: "absolute",
    inset: "0",
    width: `${place.width}px`,
    height: `${place.height}px`,
    zIndex: getComputedStyle(view).zIndex,
    pointerEvents: "none",
  });
  view.after(marks);
  const { left, top } = marks.getBoundingClientRect();
  marks.style.translate = `${place.left - left}px ${place.top - top}px`;
  return { dispose: () => marks.remove() };
}
