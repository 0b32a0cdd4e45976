import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { RoomManager } from "../room-manager.js";

export interface Frame {
  /** One RGBA value for each pixel, in rows from the top. */
  readonly pixels: Uint32Array;
  /** The meshes that each camera drew. */
  readonly drawn: ReadonlyMap<Camera, ReadonlySet<AbstractMesh>>;
}

type MeshFilter = (mesh: AbstractMesh, camera: Camera) => boolean;

/** Draws frames of a paused scene on its canvas, and reads them back. It leaves `manager.active` as last used. */
export class FrameCapture {
  /** Copying to a 2D canvas is synchronous and gives one pixel layout, on WebGL and WebGPU alike. */
  private readonly copy: OffscreenCanvasRenderingContext2D;

  constructor(
    private readonly manager: RoomManager,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", {
      willReadFrequently: true,
    })!;
    this.copy.globalCompositeOperation = "copy";
  }

  /** Draws a frame without reading it. */
  draw(isCulled: boolean): void {
    const { manager } = this;
    manager.active = isCulled;
    manager.scene.render(false, true);
    manager.scene.getEngine().endFrame();
  }

  /** `isLeftOut` keeps meshes from a camera's pass as culling does, so they still cast shadows and show in mirrors. */
  capture(isCulled: boolean, isLeftOut?: MeshFilter): Frame {
    const { scene } = this.manager;
    const drawn = new Map<Camera, Set<AbstractMesh>>();
    let provider: typeof scene.getActiveMeshCandidates | null = null;
    const restoreProvider = (): void => {
      if (provider) scene.getActiveMeshCandidates = provider;
      provider = null;
    };
    // The manager takes the provider back before each pass, so it is wrapped for one pass at a time.
    const observers = [
      scene.onBeforeActiveMeshesEvaluationObservable.add(() => {
        if (!isLeftOut) return;
        const original = (provider = scene.getActiveMeshCandidates);
        scene.getActiveMeshCandidates = () => {
          const { data, length } = original.call(scene);
          const kept = data.slice(0, length).filter((mesh) => !isLeftOut(mesh, scene.activeCamera!));
          return { data: kept, length: kept.length };
        };
      }),
      scene.onAfterActiveMeshesEvaluationObservable.add(() => {
        restoreProvider();
        const { data, length } = scene.getActiveMeshes();
        drawn.set(scene.activeCamera!, new Set(data.slice(0, length)));
      }),
    ];
    try {
      this.draw(isCulled);
    } finally {
      restoreProvider();
      for (const observer of observers) observer.remove();
    }
    this.copy.drawImage(this.canvas, 0, 0);
    const { data } = this.copy.getImageData(0, 0, this.canvas.width, this.canvas.height);
    return { pixels: new Uint32Array(data.buffer), drawn };
  }
}
