import { renderOcclusionBuffer } from "@babylon-portals/core/debug";
import { useEffect, useRef, type ReactElement } from "react";
import { useTicks } from "../rows/hooks.js";
import { Note } from "../rows/note.js";
import type { Session } from "../session.js";

/** The picture's longer side, in pixels. */
const SIZE = 256;

/** The occlusion depth buffer, drawn again a few times a second. */
export function DepthView({ session }: { session: Session }): ReactElement {
  useTicks(session);
  const { manager } = session;
  const canvas = useRef<HTMLCanvasElement>(null);
  const camera = manager.cullCamera ?? manager.scene.activeCamera;
  const aspect = (camera && manager.scene.getEngine().getAspectRatio(camera)) || 1;
  const [width, height] = [aspect, 1 / aspect].map((share) => Math.ceil(SIZE * Math.min(share, 1)) || 1);
  useEffect(() => {
    // In a large level, drawing it takes longer than all the other rows do.
    const context = canvas.current && isOnScreen(canvas.current) ? canvas.current.getContext("2d") : null;
    context?.putImageData(new ImageData(renderOcclusionBuffer(manager, width, height), width, height), 0, 0);
  });
  if (manager.occluders.length + manager.bakedOccluderCount === 0)
    return <Note text="There are no occluders. Add one, or bake." />;
  return (
    <>
      <canvas
        ref={canvas}
        role="img"
        aria-label="Depth buffer"
        width={width}
        height={height}
        style={{ width: "100%" }}
      />
      <Note text="Nearer is brighter. Baked occluders are missing while they back off." />
    </>
  );
}

function isOnScreen(element: HTMLElement): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < (element.ownerDocument.defaultView?.innerHeight ?? Infinity);
}
