import { findRooms, RoomManager } from "@babylon-portals/core";
import { DebugOverlay, edgesOf } from "@babylon-portals/core/debug";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { flat } from "../support/levels/samples.js";
import { unnamedHouse } from "../support/levels/unnamed-house.js";
import { stageLevel } from "../support/stage.js";

async function foundHouse() {
  const stage = stageLevel(unnamedHouse(), { handedness: "right" });
  const manager = new RoomManager(stage.scene);
  await findRooms(manager, { bakeOccluders: false });
  return { stage, manager, lounge: manager.roomAt(new Vector3(2, 1, 2)) };
}

/** Each edge is listed for both of its faces. */
const lengthOf = (edges) => edges.reduce((sum, [from, to]) => sum + Vector3.Distance(from, to), 0) / 2;
const reachOf = (numbers) => Math.max(...Array.from(numbers, Math.abs));

test("an authored room has the edges of its hull", () => {
  const manager = new RoomManager(stageLevel(flat()).scene);
  manager.convert();
  expect(lengthOf(edgesOf(manager.rooms[0]))).toBeCloseTo(4 * (6 + 6 + 3), 1);
});

test("an L has the edges of an L, and none between its cells", async () => {
  const { lounge } = await foundHouse();
  // Away from the doorway, which may belong to either room: two outlines of 36 m, and six corners of 3 m.
  const isAtDoor = (edge) => edge.every(({ x, z }) => x > 9.99 && z > 1.49 && z < 2.51);
  const length = lengthOf(edgesOf(lounge).filter((edge) => !isAtDoor(edge)));
  expect([89, 90]).toContain(Number(length.toFixed(1)));
});

test("the edges follow a room that is moved", async () => {
  const { stage, lounge } = await foundHouse();
  const top = () => Math.max(...edgesOf(lounge).map(([{ y }]) => y));
  expect(top()).toBeCloseTo(3);
  lounge.node.position.y = 1;
  stage.drawn();
  expect(top()).toBeCloseTo(4);
});

test("the overlay outlines the house, and not the box of the outdoor room", async () => {
  const { stage, manager } = await foundHouse();
  const outdoors = manager.roomAt(new Vector3(18, 1, 2));
  expect(reachOf(outdoors.getHull().vertices.flatMap((vertex) => vertex.asArray()))).toBeGreaterThan(25);
  new DebugOverlay(manager, { hulls: true });
  stage.drawn();
  const layer = stage.scene.getEngine()._virtualScenes.at(-1);
  layer.onBeforeRenderObservable.notifyObservers(layer);
  const [lines] = layer.meshes.filter(({ isVisible }) => isVisible);
  expect(reachOf(lines.getVerticesData("position"))).toBeCloseTo(14.5);
});
