import { readFileSync } from "node:fs";
import { loadLevel } from "@babylon-portals/core/loader";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { Household, isMovingPart } from "../src/household/household.js";
import { Solids } from "../src/movement/solids.js";
import { Tour } from "../src/movement/tour.js";
import { EYE_HEIGHT, Walker } from "../src/movement/walker.js";
import { extraOf } from "../src/stage/extras.js";

const engine = new NullEngine();
const scene = new Scene(engine);
scene.useConstantAnimationDeltaTime = true;
const camera = new TargetCamera("eye", Vector3.Zero(), scene);
camera.minZ = 0.05;
let manager, household, solids, tour;

beforeAll(async () => {
  const level = await loadLevel(
    new Uint8Array(readFileSync(new URL("../public/manor.glb", import.meta.url))),
    scene,
  );
  const { meshes, transformNodes } = level.container;
  manager = level.manager;
  // With no limit on its time, the play area settles in one frame.
  manager.configure({ pvsBudgetMs: 1000 });
  solids = new Solids(meshes.filter((mesh) => !isMovingPart(mesh)));
  tour = Tour.find(transformNodes);
  household = new Household(manager, [...transformNodes, ...meshes]);
}, 180_000);
afterAll(() => engine.dispose());

function play(frames, seconds = 0.1) {
  for (let frame = 0; frame < frames; frame++) {
    household.update(camera.position, seconds);
    scene.render();
  }
}

function face({ position, portal }, distance) {
  const target = position.add(new Vector3(0, EYE_HEIGHT, 0));
  camera.position.copyFrom(target.add(portal.getWorldNormal().scale(distance)));
  camera.setTarget(target);
}

describe("a door", () => {
  // No robot's beat leads through this one.
  const quietDoor = () => household.doors.find(({ portal }) => portal.room.name === "music_1");

  test("is drawn from both of its rooms while shut, and hides the other", () => {
    expect(household.doors.length).toBeGreaterThan(80);
    const door = quietDoor();
    for (const side of [-1, 1]) {
      face(door, side * 2);
      scene.render();
      expect(door.openness).toBe(0);
      const drawn = scene.getActiveMeshes();
      expect(door.leafNodes.filter((leaf) => drawn.contains(leaf))).toHaveLength(2);
      expect(manager.getVisibleRooms()).not.toContain(side > 0 ? door.portal.room : door.portal.linkedRoom);
    }
  });

  test("opens for the visitor and shuts behind, with its portal open whenever a leaf is out of place", () => {
    const door = quietDoor();
    const leaves = () => door.leafNodes.map((leaf) => leaf.computeWorldMatrix(true).clone());
    const shut = leaves();
    for (const [distance, openness] of [
      [-2, 1],
      [-4, 0],
    ]) {
      face(door, distance);
      for (let frame = 0; frame < 30; frame++) {
        household.update(camera.position, 0.06);
        const isAjar = leaves().some((matrix, i) => !matrix.equalsWithEpsilon(shut[i], 1e-5));
        expect(door.portal.active).toBe(isAjar);
      }
      expect(door.openness).toBe(openness);
    }
  });

  test("is wide open by the time the tour or a robot is in it", () => {
    const met = { tour: new Set(), robots: new Set() };
    for (let distance = 0; distance < tour.length; distance += 0.17) {
      tour.pose(camera, distance);
      household.update(camera.position, 0.1);
      const feet = camera.position.subtractFromFloats(0, EYE_HEIGHT, 0);
      // Robots may start in a doorway.
      for (const door of distance > 2 ? household.doors : []) {
        const isIn = (point) => Vector3.Distance(point, door.position) < 0.8;
        const by = isIn(feet) ? "tour" : household.robots.some(({ position }) => isIn(position)) && "robots";
        if (!by) continue;
        met[by].add(door);
        expect(door.openness).toBe(1);
      }
    }
    expect(met.tour.size).toBeGreaterThan(5);
    expect(met.robots.size).toBeGreaterThan(5);
  });
});

describe("a robot", () => {
  test("has a beat from one room to another that is clear of walls and furniture", () => {
    expect(household.robots).toHaveLength(25);
    for (const { node } of household.robots) {
      const [eye, ...corners] = extraOf(node, "robot_beat").map(([x, y, z]) =>
        Vector3.TransformCoordinates(new Vector3(x, y + EYE_HEIGHT, z), node.parent.getWorldMatrix()),
      );
      expect(manager.roomAt(eye)?.name).not.toBe(manager.roomAt(corners.at(-1))?.name);
      const walker = new Walker(eye, solids);
      walker.regainFooting();
      for (const corner of corners) {
        walker.walk(corner.subtract(eye), 1);
        expect(Vector3.Distance(eye, corner)).toBeLessThan(0.1);
      }
    }
  });

  test("moves and animates in play, and does neither out of it, along the tour", () => {
    const placeOf = ({ node }) => `${node.position} ${node.rotation}`;
    const limbsOf = ({ node }) =>
      node
        .getChildMeshes()
        .map((part) => part.rotation.toString())
        .join();
    const [slept, woke] = [new Set(), new Set()];
    const sleepers = [];
    for (let stop = 0; stop < 12; stop++) {
      tour.pose(camera, (stop / 12) * tour.length);
      play(2);
      const before = household.robots.map((robot) => [robot.isAwake, placeOf(robot), limbsOf(robot)]);
      play(2);
      const inPlay = manager.getRoomsInPlay();
      household.robots.forEach((robot, i) => {
        const [wasAwake, place, limbs] = before[i];
        if (inPlay.includes(manager.roomAt(robot.position.add(Vector3.Up()))))
          expect(robot.isAwake).toBe(true);
        if (robot.isAwake !== wasAwake) return;
        expect(limbsOf(robot) !== limbs).toBe(wasAwake);
        if (!wasAwake) expect(placeOf(robot)).toBe(place);
        if (!wasAwake) slept.add(robot);
        else if (slept.has(robot) && placeOf(robot) !== place) woke.add(robot);
      });
      sleepers.push(household.robots.filter((robot) => !robot.isAwake).length);
    }
    // Nearly the whole house can be seen from the yard, so there they may all be awake.
    expect(sleepers.filter((count) => count > 0).length).toBeGreaterThan(8);
    expect(slept.size).toBeGreaterThan(18);
    expect(woke.size).toBeGreaterThan(10);
  });
});
