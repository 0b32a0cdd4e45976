import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { type Draw, DrawRecorder, triangleCountOf } from "../support/oracle/draw-recorder.js";
import { meshesWithLostTriangles } from "../support/oracle/lost-triangles.js";
import type { Stage } from "../support/stage.js";

/** A stage whose draw calls are recorded. */
export class WatchedStage {
  readonly recorder: DrawRecorder;

  constructor(readonly stage: Stage) {
    stage.scene.getEngine().getCaps().instancedArrays = true;
    this.recorder = new DrawRecorder(stage.scene);
  }

  /** A material draws nothing until its shader has loaded. */
  async whenReady(): Promise<void> {
    await this.stage.scene.whenReadyAsync(true);
  }

  /** Renders a frame, and gives the draw calls of the camera's own pass. */
  draws(mesh?: AbstractMesh): Draw[] {
    const { renderPassId } = this.stage.camera;
    const draws = this.recorder.frame().filter((draw) => draw.renderPassId === renderPassId);
    return draws.filter((draw) => !mesh || draw.mesh === mesh);
  }

  triangles(mesh?: AbstractMesh): number {
    return triangleCountOf(this.draws(mesh));
  }

  /** Renders a frame, and names the meshes with a triangle that is missing from its picture. */
  lost(): string[] {
    return meshesWithLostTriangles(this.stage.camera, this.draws());
  }
}
