import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** A frame's passes take turns with this many sets of GPU buffers. */
const SLOT_COUNT = 4;

/** The pass that parts were last culled for. Any other pass, such as a shadow map or a mirror, draws meshes whole. */
export class CameraPass {
  /** Differs from that of every earlier pass that could still be remembered. */
  serial = 0;
  /** Counts the culled passes of a frame. */
  slot = 0;
  private isOpen = false;
  private renderPassId = -1;
  private readonly transform = Matrix.Identity();

  constructor(private readonly scene: Scene) {}

  /** Whether Babylon is drawing it now, with the matrices that it was culled with. */
  get isBeingDrawn(): boolean {
    const { scene } = this;
    return (
      this.isOpen &&
      scene.getEngine().currentRenderPassId === this.renderPassId &&
      scene.getTransformMatrix().equals(this.transform)
    );
  }

  /** Call it when all the views of a pass have been culled. */
  open(): void {
    this.isOpen = true;
    this.renderPassId = this.scene.getEngine().currentRenderPassId;
    this.transform.copyFrom(this.scene.getTransformMatrix());
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.serial = (this.serial + 1) & 0x3fffffff;
    this.slot = (this.slot + 1) % SLOT_COUNT;
  }
}
