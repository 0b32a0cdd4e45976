import { Constants } from "@babylonjs/core/Engines/constants.js";
import "@babylonjs/core/Engines/Extensions/engine.multiRender.js";
import { FrameGraph } from "@babylonjs/core/FrameGraph/frameGraph.js";
import type { FrameGraphObjectList } from "@babylonjs/core/FrameGraph/frameGraphObjectList.js";
import type { FrameGraphTask } from "@babylonjs/core/FrameGraph/frameGraphTask.js";
import type { FrameGraphTextureHandle } from "@babylonjs/core/FrameGraph/frameGraphTypes.js";
import { FrameGraphCullObjectsTask } from "@babylonjs/core/FrameGraph/Tasks/Misc/cullObjectsTask.js";
import { FrameGraphGeometryRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/geometryRendererTask.js";
import { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import { FrameGraphClearTextureTask } from "@babylonjs/core/FrameGraph/Tasks/Texture/clearTextureTask.js";
import { FrameGraphCopyToBackbufferColorTask } from "@babylonjs/core/FrameGraph/Tasks/Texture/copyToBackbufferColorTask.js";
import type { ObjectRendererOptions } from "@babylonjs/core/Rendering/objectRenderer.js";
import { HEIGHT, WIDTH } from "../../lights/browser/backend.js";
import type { FilmSet } from "../../lights/browser/set.js";

interface Drawn {
  readonly outputTexture: FrameGraphTextureHandle;
  readonly outputDepthTexture: FrameGraphTextureHandle;
}

/** Adds tasks to a frame graph, wired in the usual way. */
export class GraphKit {
  readonly graph: FrameGraph;
  readonly everything: FrameGraphObjectList;

  constructor(readonly set: FilmSet) {
    const { meshes, particleSystems } = set.scene;
    this.graph = new FrameGraph(set.scene);
    this.everything = { meshes, particleSystems };
  }

  add<T extends FrameGraphTask>(task: T, settings: Partial<T>): T {
    this.graph.addTask(Object.assign(task, settings));
    return task;
  }

  /** Makes a colour texture and a depth texture, and clears them. */
  clear(width = WIDTH, height = HEIGHT): Drawn {
    const texture = (format: number) =>
      this.graph.textureManager.createRenderTargetTexture("texture", {
        size: { width, height },
        sizeIsPercentage: false,
        options: { formats: [format], types: [Constants.TEXTURETYPE_UNSIGNED_BYTE], samples: 1 },
      });
    return this.add(new FrameGraphClearTextureTask("clear", this.graph), {
      targetTexture: texture(Constants.TEXTUREFORMAT_RGBA),
      depthTexture: texture(Constants.TEXTUREFORMAT_DEPTH32_FLOAT),
      clearDepth: true,
    });
  }

  draw(
    onto: Drawn,
    settings: Partial<FrameGraphObjectRendererTask> = {},
    options?: ObjectRendererOptions,
  ): FrameGraphObjectRendererTask {
    const { scene, camera } = this.set;
    return this.add(new FrameGraphObjectRendererTask("objects", this.graph, scene, options), {
      targetTexture: onto.outputTexture,
      depthTexture: onto.outputDepthTexture,
      objectList: this.everything,
      camera,
      ...settings,
    });
  }

  drawNormals(onto: Drawn, reverseCulling = false): FrameGraphGeometryRendererTask {
    const { scene, camera } = this.set;
    const normals = {
      type: Constants.PREPASS_WORLD_NORMAL_TEXTURE_TYPE,
      textureType: Constants.TEXTURETYPE_UNSIGNED_BYTE,
      textureFormat: Constants.TEXTUREFORMAT_RGBA,
    };
    return this.add(new FrameGraphGeometryRendererTask("normals", this.graph, scene), {
      depthTexture: onto.outputDepthTexture,
      objectList: this.everything,
      textureDescriptions: [normals],
      camera,
      reverseCulling,
    });
  }

  inFrustumOf(camera = this.set.camera): FrameGraphObjectList {
    const task = new FrameGraphCullObjectsTask("frustum", this.graph, this.set.scene);
    return this.add(task, { objectList: this.everything, camera }).outputObjectList;
  }

  /** Ends the graph, and makes it the scene's. */
  async show(sourceTexture: FrameGraphTextureHandle): Promise<void> {
    this.add(new FrameGraphCopyToBackbufferColorTask("show", this.graph), { sourceTexture });
    this.set.scene.frameGraph = this.graph;
    await this.graph.buildAsync();
  }
}
