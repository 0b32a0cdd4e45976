import { Stick } from "./stick.js";

/** What the user asks of the camera in one frame. Moves run from -1 to 1, and turns are in radians. */
export interface Intent {
  readonly forward: number;
  readonly right: number;
  readonly up: number;
  readonly yaw: number;
  readonly pitch: number;
  /** By the wheel or by two fingers: how many times nearer an orbit is to come. */
  readonly zoom: number;
  readonly running: boolean;
}

const RADIANS_PER_PIXEL = 0.004;
const RADIANS_PER_SECOND = 2;
/** Turning the wheel by this many pixels halves or doubles the distance. */
const WHEEL_PER_DOUBLING = 600;

/** Gathers keys, drags and touches between frames. Keys go by position, so WASD works on any layout. */
export class Input {
  /** Whether dragging turns the camera. The editor needs some drags for its handles. */
  dragsTurn = true;
  private readonly held = new Set<string>();
  private readonly stick: Stick;
  /** Where each pointer that is down on the canvas last was. */
  private readonly pointers = new Map<number, PointerEvent>();
  private dragX = 0;
  private dragY = 0;
  private zoom = 1;

  constructor(canvas: HTMLCanvasElement, stickPad: HTMLElement) {
    this.stick = new Stick(stickPad);
    addEventListener("keydown", (event) => {
      // The editor's tree and fields have their own use for keys.
      if (event.target instanceof Element && event.target.closest(".fui-FluentProvider")) return;
      if (!event.ctrlKey && !event.metaKey && !event.altKey) this.held.add(event.code);
    });
    addEventListener("keyup", (event) => this.held.delete(event.code));
    addEventListener("blur", () => this.held.clear());
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, event);
    });
    canvas.addEventListener("pointermove", (event) => this.follow(event));
    for (const type of ["pointerup", "pointercancel"] as const)
      canvas.addEventListener(type, ({ pointerId }) => this.pointers.delete(pointerId));
    canvas.addEventListener("wheel", ({ deltaY }) => (this.zoom *= 2 ** (-deltaY / WHEEL_PER_DOUBLING)), {
      passive: true,
    });
  }

  take(seconds: number): Intent {
    const held = (...codes: string[]): number => Number(codes.some((code) => this.held.has(code)));
    const intent = {
      forward: held("KeyW", "ArrowUp") - held("KeyS", "ArrowDown") || this.stick.forward,
      right: held("KeyD") - held("KeyA") || this.stick.right,
      up: held("KeyE") - held("KeyQ"),
      yaw:
        this.dragX * RADIANS_PER_PIXEL +
        (held("ArrowRight") - held("ArrowLeft")) * RADIANS_PER_SECOND * seconds,
      pitch: this.dragY * RADIANS_PER_PIXEL,
      zoom: this.zoom,
      running: held("ShiftLeft", "ShiftRight") > 0,
    };
    this.dragX = this.dragY = 0;
    this.zoom = 1;
    return intent;
  }

  /** One pointer turns, and two zoom. */
  private follow(now: PointerEvent): void {
    const before = this.pointers.get(now.pointerId);
    if (!before) return;
    this.pointers.set(now.pointerId, now);
    const other = [...this.pointers.values()].find((each) => each !== now);
    if (other) {
      const spread = ({ x, y }: PointerEvent): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
      this.zoom *= spread(now) / spread(before);
    } else if (this.dragsTurn) {
      this.dragX += now.x - before.x;
      this.dragY += now.y - before.y;
    }
  }
}
