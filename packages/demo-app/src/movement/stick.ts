/** A thumb stick on the screen, for walking with no keyboard. Each of its values runs from -1 to 1. */
export class Stick {
  forward = 0;
  right = 0;

  constructor(private readonly pad: HTMLElement) {
    pad.addEventListener("pointerdown", (event) => {
      pad.setPointerCapture(event.pointerId);
      this.follow(event);
    });
    pad.addEventListener(
      "pointermove",
      (event) => pad.hasPointerCapture(event.pointerId) && this.follow(event),
    );
    for (const type of ["pointerup", "pointercancel"]) pad.addEventListener(type, () => this.set(0, 0));
  }

  private follow({ x, y }: PointerEvent): void {
    const { left, top, width } = this.pad.getBoundingClientRect();
    const [right, forward] = [(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / width];
    const length = Math.max(1, Math.hypot(right, forward));
    this.set(right / length, forward / length);
  }

  private set(right: number, forward: number): void {
    [this.right, this.forward] = [right, forward];
    this.pad.style.setProperty("--right", String(right));
    this.pad.style.setProperty("--down", String(-forward));
  }
}
