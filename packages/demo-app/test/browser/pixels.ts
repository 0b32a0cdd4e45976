// Compares the demo's picture with culling on and off.
import type { Page } from "playwright-core";
import type { Demo } from "../../src/demo.js";

declare const demo: Demo;

const SPECK_PIXELS = 3;
/** In radians. */
const THIRD_OF_A_PIXEL = 0.002;

/** Runs in the page. Draws a stop of the tour, or for null the present view, with culling on and off, and compares the pictures. */
export async function compareAt([share, openness, turn]: readonly [number | null, number | null, number]) {
  const [engine, stage] = [demo.engine, demo.stage!];
  const { scene, camera } = stage;
  const household = stage.household ?? { doors: [], robots: [] };
  const canvas = engine.getRenderingCanvas()!;
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", {
    willReadFrequently: true,
  })!;
  const draw = async (culling: boolean) => {
    stage.manager.active = culling;
    for (let waits = 0; waits < 600; waits++) {
      engine.beginFrame();
      const cost = stage.render();
      engine.endFrame();
      copy.drawImage(canvas, 0, 0);
      const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      // Babylon skips a mesh while its shader compiles, and that would pass for a culling fault.
      if (engine.areAllEffectsReady()) return { ...cost, pixels };
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    throw new Error("The shaders were not ready after 600 frames.");
  };
  if (share !== null) stage.pilot.tour!.pose(camera, share * stage.pilot.tour!.length);
  camera.rotation.addInPlaceFromFloats(turn, turn, 0);
  for (let step = 0; step < 6 && !turn; step++) stage.animate(0.25);
  // Left alone, few doors would be caught on the move, and none shut from close by.
  for (const door of openness === null ? [] : household.doors) {
    door.swing(false, Infinity);
    for (let step = 0; door.openness < openness!; step++) {
      if (step === 1000) throw new Error("A door does not open.");
      door.swing(true, 0.02);
    }
  }
  const on = await draw(true);
  const drawn = new Set<unknown>(scene.getActiveMeshes().data.slice(0, on.meshes));
  const doors = household.doors.filter((door) => door.leafNodes.some((leaf) => drawn.has(leaf)));
  const robots = household.robots.filter(({ node }) => node.getChildMeshes().some((part) => drawn.has(part)));
  scene.animationsEnabled = false;
  const off = await draw(false);
  scene.animationsEnabled = true;
  stage.manager.active = true;
  return {
    share,
    robots: robots.length,
    doors: doors.map((door) => (door.openness === 0 ? "shut" : door.openness < 1 ? "half open" : "open")),
    differing: on.pixels.filter((pixel, index) => pixel !== off.pixels[index]).length,
    colours: new Set(on.pixels).size,
    meshes: { on: on.meshes, off: off.meshes },
    drawCalls: { on: on.drawCalls, off: off.drawCalls },
  };
}

/**
 * Even without multisampling, a hidden sliver can bleed through a wall if it falls just so on a pixel.
 * That goes with the slightest turn, where a missing mesh or a crack round a door would stay.
 */
export async function compareWithoutSpecks(page: Page, share: number | null, openness: number | null = null) {
  const first = await page.evaluate(compareAt, [share, openness, 0] as const);
  const isSpeck = first.differing > 0 && first.differing <= SPECK_PIXELS;
  return isSpeck
    ? { ...(await page.evaluate(compareAt, [share, openness, THIRD_OF_A_PIXEL] as const)), isSpeck }
    : first;
}
