import { storeyAt, storeysOf, type Storey } from "@babylon-portals/core/debug";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Button } from "@babylonjs/inspector";
import { Caption1, makeStyles, tokens } from "@fluentui/react-components";
import { ArrowDownRegular, ArrowUpRegular, ZoomInRegular, ZoomOutRegular } from "@fluentui/react-icons";
import { useEffect, useMemo, useState, type ReactElement } from "react";
import { boxAround } from "../editing/room-space.js";
import { useChanges, useTicks } from "../rows/hooks.js";
import { Note } from "../rows/note.js";
import type { Session } from "../session.js";
import { StoreyDrawing } from "./storey-drawing.js";

/** The drawing's own units, which are about pixels. */
const [WIDTH, HEIGHT, BORDER] = [320, 220, 10];
const MOST_ZOOM = 32;
const REDRAW_MS = 1000;

const useStyles = makeStyles({
  bar: { display: "flex", alignItems: "center" },
  title: { flexGrow: 1 },
  plan: {
    display: "block",
    width: "100%",
    userSelect: "none",
    backgroundColor: tokens.colorNeutralBackground5,
  },
  camera: { fill: tokens.colorPaletteRedForeground1, pointerEvents: "none" },
});

/** The camera's storey from above, or another that the user steps to. */
export function PlanView({ session }: { session: Session }): ReactElement {
  const styles = useStyles();
  useChanges(session);
  useTicks(session);
  const { scene } = session.manager;
  const storeys = useStoreys(session);
  const [zoom, setZoom] = useState(1);
  // A storey that the user has chosen is shown until the camera changes its own.
  const [choice, setChoice] = useState({ index: -1, ofCamera: -1 });

  const camera = scene.activeCamera;
  const eye = camera?.globalPosition ?? Vector3.Zero();
  const ofCamera = storeyAt(storeys, eye.y, session.marks.cameraRoom);
  const index = choice.ofCamera === ofCamera ? Math.min(choice.index, storeys.length - 1) : ofCamera;
  const storey = storeys.at(index);
  const box = useMemo(() => storey && boxOf(storey), [storey]);
  if (!storey || !box) return <Note text="There are no rooms to draw." />;

  const size = box.max.subtract(box.min);
  const scale = zoom * Math.min((WIDTH - 2 * BORDER) / size.x, (HEIGHT - 2 * BORDER) / size.z);
  const whole = Vector3.Center(box.min, box.max);
  const middle = Vector3.Lerp(Vector3.Clamp(eye, box.min, box.max), whole, 1 / zoom);
  // A camera that is off the plan is drawn at its edge.
  const reach = new Vector3(WIDTH / 2 - BORDER, 0, HEIGHT / 2 - BORDER).scale(1 / scale);
  const mark = Vector3.Clamp(eye, middle.subtract(reach), middle.add(reach));
  // Seen from above with x to the right, z runs down the page in a right-handed scene, and up it in a left-handed one.
  const down = scene.useRightHandedSystem ? 1 : -1;
  const toPage = `scale(${scale} ${down * scale}) translate(${-middle.x} ${-middle.z})`;
  const ahead = camera?.getDirection(Vector3.Forward(scene.useRightHandedSystem)) ?? Vector3.Right();
  const degrees = (Math.atan2(ahead.z, ahead.x) * 180) / Math.PI;

  const step = (by: number): void => setChoice({ index: index + by, ofCamera });
  const buttons = [
    ["Storey above", ArrowUpRegular, index === storeys.length - 1, () => step(1)],
    ["Storey below", ArrowDownRegular, index === 0, () => step(-1)],
    ["Zoom in on the camera", ZoomInRegular, zoom === MOST_ZOOM, () => setZoom(zoom * 2)],
    ["Zoom out", ZoomOutRegular, zoom === 1, () => setZoom(zoom / 2)],
  ] as const;
  return (
    <div role="group" aria-label="Plan">
      <div className={styles.bar}>
        <Caption1 className={styles.title}>{`Storey ${index + 1} of ${storeys.length}`}</Caption1>
        {buttons.map(([title, icon, disabled, onClick]) => (
          <Button key={title} appearance="subtle" {...{ title, icon, disabled, onClick }} />
        ))}
      </div>
      <svg className={styles.plan} viewBox={`${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`}>
        <g transform={toPage}>
          <StoreyDrawing session={session} storey={storey} selected={session.selected} />
          {index === ofCamera && (
            <path
              className={styles.camera}
              transform={`translate(${mark.x} ${mark.z}) rotate(${degrees}) scale(${1 / scale})`}
              d="M8 0L-5 5L-2 0L-5-5Z"
            />
          )}
        </g>
      </svg>
    </div>
  );
}

/**
 * A drag or a lift changes the level on every frame, so the storeys are worked out again at most once in `REDRAW_MS`.
 * A room or portal that comes or goes shows at once, because a click on one that is gone would select nothing.
 */
function useStoreys(session: Session): Storey[] {
  const { manager } = session;
  const parts = [...manager.rooms, ...manager.portals];
  const read = (): { revision: number; time: number; parts: typeof parts; storeys: Storey[] } => ({
    revision: manager.revision,
    storeys: storeysOf(manager),
    parts,
    time: performance.now(),
  });
  const [state, setState] = useState(read);
  useEffect(() => {
    const hasOtherParts =
      parts.length !== state.parts.length || parts.some((part, i) => part !== state.parts[i]);
    const isDue = state.revision !== manager.revision && performance.now() - state.time > REDRAW_MS;
    if (hasOtherParts || isDue) setState(read());
  });
  return state.storeys;
}

function boxOf({ rooms }: Storey): { min: Vector3; max: Vector3 } | null {
  const corners = [...rooms.values()].flat(2).map(([x, z]) => new Vector3(x, 0, z));
  return corners.length > 0 ? boxAround(corners) : null;
}
