import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";

/**
 * A sky light and a sun, with no shadows. A level with its light `baked` in gets an even sky light, and any
 * other gets a slanting one, without which its walls and floors would be hard to tell apart.
 */
export function addLighting(scene: Scene, baked: boolean): void {
  // Dark, so that the overlays stand out against the void that frozen culling leaves.
  scene.clearColor = new Color4(0.13, 0.16, 0.22, 1);

  const sky = new HemisphericLight("sky", baked ? Vector3.Up() : new Vector3(0.3, 0.8, 0.5), scene);
  sky.groundColor = new Color3(0.85, 0.78, 0.7).scale(baked ? 1 : 0.25);
  sky.specular = Color3.Black();
  sky.intensity = baked ? 0.95 : 0.75;

  const sun = new DirectionalLight("sun", new Vector3(-0.6, -0.65, 0.4), scene);
  sun.diffuse = new Color3(1, 0.93, 0.8);
  sun.intensity = 1.2;
}
