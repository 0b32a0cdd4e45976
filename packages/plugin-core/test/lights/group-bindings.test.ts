import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { expect, jest, test } from "@jest/globals";
import { nodeNames } from "../support/converted.js";
import { group } from "../support/levels/level-node.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { staggeredDoors, terrace } from "./terrace.js";

/** The last of five rooms is the outdoors, to which a sun and a sky are bound. */
function levelWithYard() {
  const rooms = terrace(staggeredDoors(5)).children!;
  const lit = litLevel(group("level", [...rooms.slice(0, 4), group("roomgroup_outdoors", [rooms[4]])]));
  const sun = new DirectionalLight("sun", new Vector3(0.1, -1, 0), lit.scene);
  const passes = watchPasses(lit.castAll(sun).getShadowMap()!);
  const sky = Object.assign(CreateBox("sky", { size: 100 }, lit.scene), { infiniteDistance: true });
  const { manager } = lit.convert();
  manager.bindToGroups(sun, manager.roomGroups);
  manager.bindToGroups(sky, manager.roomGroups);
  return { ...lit, manager, sun, sky, passes };
}

test("a bound sun lights its own rooms, and draws no map while they are unseen", () => {
  const { manager, sun, visit, lightsOf, passes } = levelWithYard();
  visit(0);
  expect(lightsOf("crate 0")).toEqual([]);
  expect(passes()).toEqual([]);
  visit(4);
  expect(lightsOf("crate 4")).toEqual(["sun"]);
  expect(passes().flat()).toContain("r4 ceiling");
  expect(nodeNames(manager.explainLight(sun).rooms!)).toEqual(["room_r4"]);
});

test("going in and out changes no mesh's lights, and so no shader", () => {
  const { solids, visit } = levelWithYard();
  visit(0);
  visit(4);
  const spies = solids.map((mesh) => jest.spyOn(mesh, "_markSubMeshesAsLightDirty"));
  visit(0);
  visit(4);
  expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
});

test("a bound sky is drawn while one of its rooms is seen, or from outside every room", () => {
  const { stage, visit } = levelWithYard();
  expect(visit(0)).not.toContain("sky");
  expect(visit(4)).toContain("sky");
  expect(stage.look([0, 20, 0], [0, 30, 5]).drawn()).toContain("sky");
});

test("binding to no groups undoes it", () => {
  const { manager, sun, sky, visit, lightsOf } = levelWithYard();
  visit(0);
  manager.bindToGroups(sun, []);
  manager.bindToGroups(sky, []);
  expect(visit(0)).toContain("sky");
  expect(lightsOf("crate 0")).toEqual(["sun"]);
  expect(manager.explainLight(sun).rooms).toBeNull();
});
