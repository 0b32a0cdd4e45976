import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { isRenderingTargets } from "../../babylon/babylon-internals.js";
import { CameraView } from "../../babylon/camera-view.js";
import { sourceOf } from "../../babylon/nodes.js";
import { MAX_WALKED } from "../../render/list-members.js";
import { kindOf, type TargetKind } from "./target-views.js";

const now = new CameraView();

/** What has been learnt of a render target from its passes. */
export class TargetRecord {
  /** Whether it has drawn a mesh with a shader that may put the mesh anywhere, or make a wall clear. */
  private hasOwnShaders = false;
  /** The view of its camera, as it was foreseen. */
  private readonly view = new CameraView();
  private foreseenAt = -1;
  /** The entry of its list that was checked last; -1 before the first check. */
  private cursor = -1;

  constructor(
    private readonly scene: Scene,
    readonly target: RenderTargetTexture,
    private readonly renderer: ObjectRenderer | undefined,
  ) {}

  get kind(): TargetKind | null {
    const kind = kindOf(this.target);
    return kind && (this.hasOwnShaders || this.renderer?.renderOpaqueMeshes === false) ? "unknown" : kind;
  }

  /** Whether it takes its own aspect ratio, which Babylon applies only after it has asked for its meshes. */
  get isReshaped(): boolean {
    return this.renderer?.options.doNotChangeAspectRatio === false;
  }

  foresee(camera: Camera): void {
    this.foreseenAt = this.scene.getFrameId();
    this.view.setFromCamera(camera);
  }

  /** For a target that starts to render: whether it does so as was foreseen. */
  isAsForeseen(): boolean {
    const { scene, target, view } = this;
    if (this.foreseenAt !== scene.getFrameId() || !isRenderingTargets(scene)) return false;
    // With no camera of its own, it was foreseen once for each of the frame's cameras.
    return !target.activeCamera || isSame(view, now.setFromCamera(target.activeCamera));
  }

  /** Learns from the pass being rendered. A long list is checked whole at first, and then in parts. */
  notePass(list: readonly AbstractMesh[]): void {
    const count = this.cursor < 0 ? list.length : Math.min(list.length, MAX_WALKED);
    for (let n = 0; n < count; n++) this.noteMesh(list[(this.cursor = (this.cursor + 1) % list.length)]);
  }

  noteMesh(mesh: AbstractMesh | undefined): void {
    if (mesh && sourceOf(mesh).getMaterialForRenderPass(this.scene.getEngine().currentRenderPassId))
      this.hasOwnShaders = true;
  }
}

function isSame(a: CameraView, b: CameraView): boolean {
  for (let i = 0; i < 16; i++) if (a.viewProjection[i] !== b.viewProjection[i]) return false;
  return true;
}
