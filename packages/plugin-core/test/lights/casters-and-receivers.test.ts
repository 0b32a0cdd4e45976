import { setPortalMode } from "@babylon-portals/core";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { expect, test } from "@jest/globals";
import { ListMembers } from "../../src/render/list-members.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { inRoom } from "./terrace.js";

test("a mesh with no material has the light slots of the scene's default material", () => {
  const { scene, solids, convert, visit, bulb, spot, castAll } = litLevel();
  for (const mesh of solids.filter((each) => !each.isAnInstance)) mesh.material = null;
  for (let i = 0; i < 4; i++) bulb(`bulb ${i}`, inRoom(0));
  const passes = watchPasses(castAll(spot("fifth", inRoom(0, 4, 2.8, 5), [0, -1, 0.01])).getShadowMap()!);
  convert();
  visit(0);
  expect(passes()).toEqual([]);
  (scene.defaultMaterial as StandardMaterial).maxSimultaneousLights = 5;
  visit(0);
  expect(passes().flat()).toContain("crate 0");
});

test("a receiver with no known box keeps the maps whole only while it is enabled", () => {
  const { stage, solids, convert, visit, spot, castAll } = litLevel();
  const passes = watchPasses(castAll(spot("lamp", inRoom(4, 4, 2.8, 5), [0, -1, 0.01])).getShadowMap()!);
  const receiver = stage.mesh("crate 0");
  setPortalMode(receiver, "ignore");
  convert();
  visit(0);
  expect(passes()[0]).toHaveLength(solids.length);
  receiver.setEnabled(false);
  visit(0);
  expect(passes()).toEqual([]);
});

test("a long list of casters that changes in every frame is followed, and not read whole", () => {
  const { scene, stage, convert, visit, spot, castAll } = litLevel();
  const map = castAll(spot("lamp", inRoom(0, 4, 2.8, 5), [0, -1, 0.01])).getShadowMap()!;
  const position = new Vector3(...inRoom(4));
  const far = Array.from({ length: 1500 }, () =>
    Object.assign(CreateBox("far", { size: 0.1 }, scene), { position }),
  );
  const crate = stage.mesh("crate 0");
  const casters = [...far.slice(0, 700), crate, ...far.slice(700)];
  let reads = 0;
  map.renderList = new Proxy(casters, {
    get: (list, key) => {
      reads++;
      return Reflect.get(list, key) as unknown;
    },
  });
  const passes = watchPasses(map);
  convert();
  visit(0);
  for (let frame = 0; frame < 6; frame++) {
    const isCasting = frame % 2 === 1;
    if (isCasting) Array.prototype.push.call(casters, crate);
    else Array.prototype.splice.call(casters, casters.indexOf(crate), 1);
    reads = 0;
    visit(0);
    expect(passes().at(-1)).toEqual(isCasting ? ["crate 0"] : []);
    expect(reads).toBeLessThan(1000);
  }
});

test("the members of a list follow insertions and removals at once, and an overwritten entry soon", () => {
  const make = () => ({}) as AbstractMesh;
  const list = Array.from({ length: 1000 }, make);
  let frame = 0;
  const members = () => ListMembers.of(list, () => true, frame++);
  members();
  for (let step = 0; step < 100; step++) {
    const at = (step * 379) % list.length;
    const gone = list.splice(at, step % 3);
    if (step % 3 === 0) list.splice(at, 0, make());
    if (step % 5 === 0) list.push(make());
    const { has } = members();
    expect([list.every(has), gone.some(has)]).toEqual([true, false]);
  }
  list[500] = make();
  for (let i = 0; i < 3; i++) members();
  expect(members().has(list[500])).toBe(true);
});
