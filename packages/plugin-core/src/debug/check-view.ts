import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Explanation } from "../render/explain.js";
import type { RoomManager } from "../room-manager.js";
import { FrameCapture, type Frame } from "./frame-capture.js";
import { findNeededMeshes } from "./needed-meshes.js";
import { pauseScene } from "./pause-scene.js";

export interface CheckViewOptions {
  /** How long to wait for the scene's shaders and textures, in milliseconds. Default: 30,000. */
  readonly timeoutMs?: number;
}

/** A mesh that is culled although it shows in the picture. */
export interface LostMesh {
  readonly mesh: AbstractMesh;
  /** How many of the differing pixels change when this mesh is left out. */
  readonly pixelCount: number;
  /** The rectangle around those pixels, from the top left corner of the canvas. */
  readonly bounds: {
    readonly x: number;
    readonly y: number;
    readonly width: number;
    readonly height: number;
  };
  /** Why it is culled. */
  readonly explanation: Explanation;
}

/** How the picture with culling differs from the picture without it. */
export interface ViewCheck {
  /** How many pixels differ. 0 means that culling loses nothing in this view. */
  readonly differingPixels: number;
  /** The largest loss comes first. */
  readonly lostMeshes: readonly LostMesh[];
  /** How many pixels differ for another reason than a mesh that the camera did not draw, such as a lost shadow. */
  readonly unattributedPixels: number;
  /** How many pixels were not compared, because they change between two frames of the paused scene. */
  readonly unstablePixels: number;
  /** The size of the canvas, in pixels. */
  readonly width: number;
  readonly height: number;
  /** One byte for each pixel, in rows from the top: 255 where the pictures differ, and 0 elsewhere. */
  readonly mask: Uint8Array;
}

const POLL_MS = 16;

/**
 * Draws the current view with and without culling, and names the meshes whose pixels are lost. The scene is paused
 * meanwhile. It draws several frames for each lost mesh without yielding, so it is a tool for development.
 *
 * @example
 * ```ts
 * for (const { pixelCount, explanation } of (await checkView(manager)).lostMeshes)
 *   console.log(pixelCount, explanation.message);
 * ```
 */
export async function checkView(manager: RoomManager, options: CheckViewOptions = {}): Promise<ViewCheck> {
  const { timeoutMs = 30_000 } = options;
  if (!(timeoutMs >= 0)) throw new RangeError("timeoutMs must be 0 or more.");
  const { scene } = manager;
  const deadline = performance.now() + timeoutMs;
  // The caller may be inside a frame, which must end first.
  await Promise.resolve();
  for (;;) {
    const result = whilePaused(manager, (frames) => {
      // Meshes that have always been culled have no shaders yet.
      frames.draw(false);
      return scene.isReady(true) ? compare(manager, frames) : null;
    });
    if (result) return result;
    if (performance.now() >= deadline)
      throw new Error(`checkView waited ${timeoutMs} ms, but a shader, texture or file is still not ready.`);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/** `work` is synchronous, so a render loop cannot draw between its frames. */
function whilePaused<T>(manager: RoomManager, work: (frames: FrameCapture) => T): T {
  const { scene, active } = manager;
  const frames = new FrameCapture(manager, canvasOf(manager));
  const camera = scene.activeCamera;
  const resume = pauseScene(manager);
  try {
    return work(frames);
  } finally {
    try {
      frames.draw(active);
    } finally {
      scene.activeCamera = camera;
      resume();
    }
  }
}

function canvasOf({ scene }: RoomManager): HTMLCanvasElement {
  if (scene.isDisposed) throw new Error("checkView cannot draw a scene that is disposed.");
  const canvas = scene.getEngine().getRenderingCanvas();
  if (!canvas?.width || !canvas.height)
    throw new Error("checkView needs a canvas with pixels, which NullEngine lacks. Use auditLevel there.");
  if (!scene.activeCamera && !scene.activeCameras?.length && !scene.frameGraph)
    throw new Error("checkView needs a camera: set scene.activeCamera.");
  return canvas;
}

function compare(manager: RoomManager, frames: FrameCapture): ViewCheck {
  const { width, height } = canvasOf(manager);
  const [whole, wholeAgain] = [frames.capture(false), frames.capture(false)];
  const [culled, culledAgain] = [frames.capture(true), frames.capture(true)];
  const mask = new Uint8Array(width * height);
  const differing: number[] = [];
  let unstablePixels = 0;
  for (let i = 0; i < mask.length; i++) {
    if (whole.pixels[i] !== wholeAgain.pixels[i] || culled.pixels[i] !== culledAgain.pixels[i]) {
      unstablePixels++;
    } else if (whole.pixels[i] !== culled.pixels[i]) {
      mask[i] = 255;
      differing.push(i);
    }
  }
  const summary = { differingPixels: differing.length, unstablePixels, width, height, mask };
  if (differing.length === 0) return { ...summary, lostMeshes: [], unattributedPixels: 0 };

  const changedWithout = (leftOut: { has(mesh: AbstractMesh): boolean }): number[] => {
    const isLeftOut = (mesh: AbstractMesh, camera: Camera): boolean =>
      leftOut.has(mesh) && !culled.drawn.get(camera)?.has(mesh);
    const { pixels } = frames.capture(false, isLeftOut);
    return differing.filter((i) => pixels[i] !== whole.pixels[i]);
  };
  const culledFor = culledMeshes(whole, culled);
  const unattributedPixels = differing.length - changedWithout(culledFor).length;
  const needed = findNeededMeshes(farthestFirst(culledFor), changedWithout);

  // `explain` answers for the last view culled.
  frames.draw(true);
  const lostMeshes = Array.from(needed, ([mesh, pixels]) => ({
    mesh,
    pixelCount: pixels.length,
    bounds: boundsOf(pixels, width),
    explanation: manager.explain(mesh, culled.drawn.size > 1 ? culledFor.get(mesh) : undefined),
  }));
  return {
    ...summary,
    lostMeshes: lostMeshes.sort((a, b) => b.pixelCount - a.pixelCount),
    unattributedPixels,
  };
}

/** The meshes that only the unculled frame drew, each with a camera that it was culled for. */
function culledMeshes(whole: Frame, culled: Frame): Map<AbstractMesh, Camera> {
  const found = new Map<AbstractMesh, Camera>();
  for (const [camera, meshes] of whole.drawn)
    for (const mesh of meshes) if (!culled.drawn.get(camera)?.has(mesh)) found.set(mesh, camera);
  return found;
}

/** In this order, the nearer of two meshes of one colour is the one that is named. */
function farthestFirst(culledFor: ReadonlyMap<AbstractMesh, Camera>): AbstractMesh[] {
  const distances = Array.from(culledFor, ([mesh, camera]) => ({
    mesh,
    distance: mesh.getBoundingInfo().boundingSphere.centerWorld.subtract(camera.globalPosition).length(),
  }));
  return distances.sort((a, b) => b.distance - a.distance).map(({ mesh }) => mesh);
}

/** `pixels` are indices into the picture, in rising order. */
function boundsOf(pixels: readonly number[], width: number): LostMesh["bounds"] {
  const left = pixels.reduce((least, i) => Math.min(least, i % width), width);
  const right = pixels.reduce((most, i) => Math.max(most, i % width), 0);
  const [top, bottom] = [pixels[0], pixels.at(-1)!].map((i) => Math.floor(i / width));
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}
