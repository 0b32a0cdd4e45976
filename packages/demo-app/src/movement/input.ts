/** What the user asks of the camera in one frame. Moves run from -1 to 1, and turns are in radians. */
export interface Intent {
  readonly forward: number;
  readonly right: number;
  readonly up: number;
  readonly yaw: number;
  readonly pitch: number;
  readonly running: boolean;
}

const RADIANS_PER_PIXEL = 0.004;
const RADIANS_PER_SECOND = 2;

/** Gathers keys and drags between frames. Keys go by position, so WASD works on any layout. */
export class Input {
  /** Whether dragging turns the camera. The editor needs some drags for its handles. */
  dragsTurn = true;
  private readonly held = new Set<string>();
  private dragX = 0;
  private dragY = 0;

  constructor(canvas: HTMLCanvasElement) {
    addEventListener("keydown", (event) => {
      // The editor's tree and fields have their own use for keys.
      if (event.target instanceof Element && event.target.closest(".fui-FluentProvider")) return;
      if (!event.ctrlKey && !event.metaKey && !event.altKey) this.held.add(event.code);
    });
    addEventListener("keyup", (event) => this.held.delete(event.code));
    addEventListener("blur", () => this.held.clear());
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (!this.dragsTurn || !canvas.hasPointerCapture(event.pointerId)) return;
      this.dragX += event.movementX;
      this.dragY += event.movementY;
    });
  }

  take(seconds: number): Intent {
    const held = (...codes: string[]): number => Number(codes.some((code) => this.held.has(code)));
    const intent = {
      forward: held("KeyW", "ArrowUp") - held("KeyS", "ArrowDown"),
      right: held("KeyD") - held("KeyA"),
      up: held("KeyE") - held("KeyQ"),
      yaw:
        this.dragX * RADIANS_PER_PIXEL +
        (held("ArrowRight") - held("ArrowLeft")) * RADIANS_PER_SECOND * seconds,
      pitch: this.dragY * RADIANS_PER_PIXEL,
      running: held("ShiftLeft", "ShiftRight") > 0,
    };
    this.dragX = this.dragY = 0;
    return intent;
  }
}
