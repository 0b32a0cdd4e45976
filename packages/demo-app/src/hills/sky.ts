import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { blend, channels, linear } from "../../scripts/modelling/palette.js";
import type { Random } from "../../scripts/modelling/random.js";
import { Shape } from "../../scripts/modelling/shape.js";
import { createMatte, createMesh } from "./shape-mesh.js";

const HAZE = 0xd5e5ee;
const ZENITH = 0x4a8fd9;
const DOME_RADIUS = 1200;
const CLOUDS = 26;

/** Daylight, haze, and a dome with clouds that stays about the camera. */
export function addSky(scene: Scene, random: Random): void {
  const ambient = new HemisphericLight("sky", Vector3.Up(), scene);
  ambient.diffuse = new Color3(0.56, 0.62, 0.72);
  ambient.groundColor = new Color3(0.52, 0.5, 0.42);
  const sun = new DirectionalLight("sun", new Vector3(0.55, -0.55, 0.6), scene);
  sun.diffuse = new Color3(0.78, 0.68, 0.48);

  scene.fogMode = Scene.FOGMODE_EXP;
  scene.fogDensity = 0.0016;
  scene.fogColor = Color3.FromArray(channels(HAZE));

  const shape = new Shape().ball([0, 0, 0], DOME_RADIUS, HAZE, 32);
  shape.indices.reverse();
  shape.positions.forEach(
    ([, y], i) => (shape.colours[i] = linear(blend(HAZE, ZENITH, (1.5 * y) / DOME_RADIUS))),
  );
  for (let cloud = 0; cloud < CLOUDS; cloud++) addCloud(shape, cloud * 2.4, random);

  const material = createMatte("dome", scene);
  material.disableLighting = true;
  material.emissiveColor = Color3.White();
  material.fogEnabled = false;
  createMesh("dome", shape, material).infiniteDistance = true;
}

function addCloud(shape: Shape, bearing: number, random: Random): void {
  const [base, reach] = [random.between(230, 480), random.between(820, 950)];
  for (let puff = -2; puff <= 2; puff++) {
    const [angle, size] = [bearing + puff * 0.04, random.between(36, 56) - 7 * Math.abs(puff)];
    const outline = [
      [0, 0],
      [0.85, 0],
      [1, 0.18],
      [0.85, 0.48],
      [0.5, 0.72],
      [0, 0.8],
    ] as const;
    const rings = outline.map(([radius, y]) => [radius * size, y * size] as const);
    shape.lathe([reach * Math.sin(angle), base + puff, reach * Math.cos(angle)], rings, 0xffffff, 10);
  }
}
