import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { loadLevel } from "@babylon-portals/core/loader";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { isMovingPart } from "../src/household/household.js";
import { Pilot } from "../src/movement/pilot.js";
import { Solids } from "../src/movement/solids.js";
import { Tour } from "../src/movement/tour.js";
import { EYE_HEIGHT, Walker } from "../src/movement/walker.js";
import { buildManor } from "../scripts/manor.js";

const shipped = new Uint8Array(readFileSync(new URL("../public/manor.glb", import.meta.url)));
const STILL = { forward: 0, right: 0, up: 0, yaw: 0, pitch: 0, running: false };

const engine = new NullEngine();
const scene = new Scene(engine);
const camera = new TargetCamera("eye", Vector3.Zero(), scene);
let level, solids, tour;

beforeAll(async () => {
  level = await loadLevel(shipped, scene);
  solids = new Solids(level.container.meshes.filter((mesh) => !isMovingPart(mesh)));
  tour = Tour.find(level.container.transformNodes);
});
afterAll(() => engine.dispose());

function* eyesAlongTour(step) {
  for (let distance = 0; distance < tour.length; distance += step) {
    tour.pose(camera, distance);
    yield camera.position.clone();
  }
}

describe("the manor", () => {
  test("is what the script builds (if not, run `npm run level` in packages/demo-app)", async () => {
    const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
    expect(digest(shipped)).toBe(digest(await buildManor()));
    expect(shipped.length).toBeLessThan(3e6);
  }, 180_000);

  test("converts with no diagnostics, to the promised counts", () => {
    const { manager, report, container } = level;
    expect(report.diagnostics.map(({ code, message }) => `${code}: ${message}`)).toEqual([]);
    expect(manager.rooms).toHaveLength(96);
    expect(manager.portals.filter((portal) => portal.linkedRoom)).toHaveLength(181);
    expect(manager.roomGroups.map((group) => group.priority)).toEqual([1]);
    expect(container.meshes.filter((mesh) => mesh.isVisible).length).toBeGreaterThan(7000);
  });
});

describe("the tour", () => {
  test("is always in a room, and takes in the yard, the hut, the stairs and the upper storey", () => {
    const eyes = [...eyesAlongTour(0.25)];
    const names = new Set(eyes.map((eye) => level.manager.roomAt(eye)?.name));
    expect(names).not.toContain(undefined);
    expect([...names]).toEqual(expect.arrayContaining(["library_1", "yard", "hut", "stairs_1", "stairs_2"]));
    expect(Math.max(...eyes.map((eye) => eye.y))).toBeCloseTo(4 + EYE_HEIGHT);
  });

  // A walker is stopped by walls and furniture and needs steps to climb, so this vouches for all three.
  test("can be followed on foot", () => {
    const [start, ...route] = eyesAlongTour(0.2);
    const walker = new Walker(start, solids);
    walker.regainFooting();
    for (const next of route) {
      walker.walk(next.subtract(start), 0.1);
      const adrift =
        Math.hypot(next.x - start.x, next.z - start.z) > 0.05 || Math.abs(next.y - start.y) > 0.4;
      if (adrift) throw new Error(`The tour reaches ${next}, but a walker only ${start}.`);
    }
  });
});

describe("the pilot", () => {
  test("leaves the tour when the user steers", () => {
    const pilot = new Pilot(camera, solids, tour);
    const start = camera.position.clone();
    pilot.update(STILL, 1);
    expect(pilot.touring).toBe(true);
    expect(Vector3.Distance(start, camera.position)).toBeGreaterThan(1);
    pilot.update({ ...STILL, yaw: 0.1 }, 0.1);
    expect(pilot.touring).toBe(false);
  });

  test("flies through the roof when detached, and comes back after", () => {
    const pilot = new Pilot(camera, solids, tour);
    const start = camera.position.asArray();
    pilot.detached = true;
    pilot.update({ ...STILL, up: 1 }, 3);
    expect(camera.position.y).toBeGreaterThan(20);
    pilot.detached = false;
    expect(camera.position.asArray()).toEqual(start);
  });

  test("falls to the ground", () => {
    camera.position.set(-27, 7, 20);
    const pilot = new Pilot(camera, solids, null);
    for (let frame = 0; frame < 60; frame++) pilot.update(STILL, 0.05);
    expect(camera.position.y).toBeCloseTo(EYE_HEIGHT);
  });
});
