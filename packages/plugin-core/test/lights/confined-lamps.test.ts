import type { RoomManager } from "@babylon-portals/core";
import { ClusteredLightContainer } from "@babylonjs/core/Lights/Clustered/clusteredLightContainer.js";
import "@babylonjs/core/Lights/Clustered/clusteredLightingSceneComponent.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { describe, expect, jest, test } from "@jest/globals";
import { box } from "../support/levels/boxes.js";
import { add } from "../support/levels/level-node.js";
import { block } from "../support/levels/room-kit.js";
import { litLevel } from "./lit-level.js";
import { inRoom, staggeredDoors, terrace } from "./terrace.js";

const CONFINED = { confineLights: true };
const reachOf = (manager: RoomManager, light: Light) =>
  manager
    .explainLight(light)
    .rooms!.map(({ name }) => name)
    .sort();
const codesOf = (manager: RoomManager) => manager.diagnostics.map(({ code }) => code);

/** Nine rooms, with a lamp in each. */
function lampPerRoom(level = terrace(staggeredDoors(9))) {
  const lit = litLevel(level);
  return { ...lit, lamps: Array.from({ length: 9 }, (_, i) => lit.bulb(`lamp ${i}`, inRoom(i))) };
}

describe("a lamp's reach", () => {
  test("ends at its range", () => {
    const { convert, bulb } = litLevel(terrace([3, 3, 3]));
    const lamp = bulb("lamp", inRoom(0), 2);
    const { manager } = convert(CONFINED);
    expect(reachOf(manager, lamp)).toEqual(["r0"]);
    lamp.range = 10;
    expect(reachOf(manager, lamp)).toEqual(["r0", "r1", "r2"]);
    expect(manager.explainLight(lamp).range).toBe(10);
  });

  test("follows from its intensity when it has no range", () => {
    const { convert, bulb } = litLevel(terrace([3, 3, 3]));
    const lamp = Object.assign(bulb("lamp", inRoom(0)), { intensity: 1 / 16 });
    const { manager } = convert(CONFINED);
    expect(manager.explainLight(lamp).range).toBe(4);
    expect(reachOf(manager, lamp)).toEqual(["r0", "r1"]);
    lamp.intensity = 1;
    expect(reachOf(manager, lamp)).toEqual(["r0", "r1", "r2", "r3"]);
  });

  test("keeps within its cone", () => {
    const { convert, spot } = litLevel(terrace([3, 3]));
    const lamp = spot("lamp", inRoom(1), [1, 0, 0]);
    const { manager } = convert(CONFINED);
    expect(reachOf(manager, lamp)).toEqual(["r1", "r2"]);
    lamp.direction.set(0, -1, 0);
    expect(reachOf(manager, lamp)).toEqual(["r1"]);
    lamp.angle = 3.1;
    expect(reachOf(manager, lamp)).toEqual(["r0", "r1", "r2"]);
  });

  test("goes with a lamp that is carried", () => {
    const { scene, convert, bulb, visit, lightsOf } = litLevel();
    const hand = new TransformNode("hand", scene);
    bulb("torch", inRoom(0)).parent = hand;
    convert(CONFINED);
    visit(4);
    expect(lightsOf("crate 4")).toEqual([]);
    hand.position.x = 24;
    visit(4);
    expect(lightsOf("crate 4")).toEqual(["torch"]);
    visit(0);
    expect(lightsOf("crate 0")).toEqual([]);
  });

  test("is cut by a door that closes, until it opens", () => {
    const { convert, bulb, visit, lightsOf } = litLevel();
    bulb("lamp", inRoom(0));
    const { portal } = convert(CONFINED);
    const lights = [true, false, true].map((active) => {
      portal("portal_r1").active = active;
      visit(1);
      return lightsOf("crate 1");
    });
    expect(lights).toEqual([["lamp"], [], ["lamp"]]);
  });

  test("is not worked out again while the lamp only flickers", () => {
    const { convert, bulb, visit } = litLevel();
    const lamp = bulb("lamp", inRoom(0));
    const { manager } = convert(CONFINED);
    visit(0);
    const cull = jest.spyOn(manager._level!.world, "cull");
    lamp.intensity = 0.5;
    manager.explainLight(lamp);
    expect(cull).not.toHaveBeenCalled();
    lamp.position.x++;
    manager.explainLight(lamp);
    expect(cull).toHaveBeenCalled();
  });
});

describe("a mesh's lights", () => {
  test("on one long floor, lamps behind closed doors leave a slot to the lamp in view", () => {
    const carpet = block("carpet", box(inRoom(0, 0.2, 0, 0.2), inRoom(8, 5.8, 0.02, 5.8)));
    const { convert, visit, lightsOf } = lampPerRoom(add(terrace(staggeredDoors(9)), "level", carpet));
    const { manager } = convert(CONFINED);
    for (const portal of manager.portals) portal.active = false;
    for (const index of [8, 0, 4, 7]) {
      expect(visit(index)).toContain("carpet");
      expect(lightsOf("carpet")).toContain(`lamp ${index}`);
    }
  });

  test("stay in their slots as the camera walks", () => {
    const { stage, convert, visit, lightsOf } = lampPerRoom();
    convert(CONFINED);
    visit(4);
    expect(lightsOf("r4 floor")).toEqual(["lamp 3", "lamp 4", "lamp 5"]);
    const markDirty = jest.spyOn(stage.mesh("r4 floor"), "_markSubMeshesAsLightDirty");
    for (let x = 1; x < 53; x += 2) stage.look([x, 1.5, 3], [27, 0, 3.1]).drawn();
    expect(markDirty).not.toHaveBeenCalled();
  });

  test("do not swap while two lamps are about as strong", () => {
    const { convert, visit, bulb, lightsOf, material } = litLevel();
    material.maxSimultaneousLights = 1;
    bulb("still", inRoom(0, 4, 2, 5.3));
    const swinging = bulb("swinging", inRoom(0, 4, 2.05, 5.3));
    convert(CONFINED);
    const lights = [2.05, 1.95, 1].map((height) => {
      swinging.position.y = height;
      visit(0);
      return lightsOf("crate 0");
    });
    expect(lights).toEqual([["still"], ["still"], ["swinging"]]);
  });

  test("follow lamps that are switched, added and disposed", () => {
    const { convert, visit, bulb, lightsOf, lamps } = lampPerRoom();
    convert(CONFINED);
    const lights = () => (visit(8), lightsOf("crate 8"));
    expect(lights()).toEqual(["lamp 7", "lamp 8"]);
    lamps[8].setEnabled(false);
    expect(lights()).toEqual(["lamp 7"]);
    lamps[8].setEnabled(true);
    lamps[7].dispose();
    bulb("new", inRoom(8, 2));
    expect(lights()).toEqual(["lamp 8", "new"]);
  });

  test("follow a lamp's own list of excluded meshes", () => {
    const { stage, convert, visit, lightsOf, lamps } = lampPerRoom();
    convert(CONFINED);
    visit(8);
    lamps[8].excludedMeshes.push(stage.mesh("crate 8"));
    visit(8);
    expect(lightsOf("crate 8")).toEqual(["lamp 7"]);
    lamps[8].excludedMeshes.splice(0, 1);
    visit(8);
    expect(lightsOf("crate 8")).toEqual(["lamp 7", "lamp 8"]);
  });

  test("are those of its levels of detail too", () => {
    const { stage, convert, visit, lightsOf } = lampPerRoom();
    const coarse = (stage.mesh("crate 0") as Mesh).clone("coarse");
    (stage.mesh("crate 8") as Mesh).addLODLevel(1, coarse);
    const { manager } = convert(CONFINED);
    visit(0);
    visit(8);
    expect(lightsOf("coarse")).toEqual(["lamp 7", "lamp 8"]);
    manager.dispose();
    expect(lightsOf("coarse")).toHaveLength(9);
  });

  test("take in the room that an instance has come to", () => {
    const { stage, convert, visit, lightsOf } = lampPerRoom();
    convert(CONFINED);
    const copy = (stage.mesh("crate 0") as Mesh).createInstance("copy");
    visit(0);
    expect(lightsOf("copy")).toEqual(["lamp 0", "lamp 1"]);
    copy.position.x += 48;
    expect(visit(8)).toContain("copy");
    expect(lightsOf("copy")).toContain("lamp 8");
  });

  test("are not chosen afresh for each small step that it takes", () => {
    const { stage, convert, visit } = lampPerRoom();
    const { manager } = convert(CONFINED);
    const walker = (stage.mesh("crate 0") as Mesh).clone("walker");
    visit(0);
    const getRoomsOf = jest.spyOn(manager._level!.world, "getRoomsOf");
    walker.position.x -= 0.05;
    visit(0);
    expect(getRoomsOf).not.toHaveBeenCalled();
    walker.position.x -= 1;
    visit(0);
    expect(getRoomsOf).toHaveBeenCalled();
  });

  test.each(["dispose", "configure"])("are given back by %s, as is the material's count", (way) => {
    const { scene, convert, visit, lightsOf, material } = lampPerRoom();
    material.maxSimultaneousLights = scene.lights.length;
    const before = lightsOf("crate 8");
    const { manager } = convert(CONFINED);
    visit(8);
    expect(material.maxSimultaneousLights).toBe(4);
    expect(lightsOf("crate 8")).not.toEqual(before);
    if (way === "dispose") manager.dispose();
    else manager.configure({ confineLights: false });
    visit(8);
    expect(material.maxSimultaneousLights).toBe(9);
    expect(lightsOf("crate 8")).toEqual(before);
  });
});

describe("what cannot be confined", () => {
  test.each([4, 9])("nine lamps are too many for a material of %i slots, unless confined", (slots) => {
    const { convert, material } = lampPerRoom();
    material.maxSimultaneousLights = slots;
    const { manager, diagnostics } = convert();
    expect(diagnostics).toMatchObject([
      { code: "too-many-lights", message: expect.stringContaining("confineLights") },
    ]);
    manager.configure(CONFINED);
    expect(codesOf(manager)).toEqual([]);
  });

  test("four lamps are not too many", () => {
    const { convert, lamps } = lampPerRoom();
    for (const lamp of lamps.slice(4)) lamp.dispose();
    expect(convert().codes).toEqual([]);
  });

  test("a frozen material keeps its lights, and that is said once", () => {
    const { convert, visit, lightsOf, material } = lampPerRoom();
    material.freeze();
    const { manager } = convert(CONFINED);
    visit(8);
    visit(7);
    expect(lightsOf("crate 8")).toHaveLength(9);
    expect(manager.diagnostics).toMatchObject([
      { code: "lights-left-alone", message: expect.stringContaining("Frozen") },
    ]);
  });

  test("instances under more lamps than a mesh can take are reported", () => {
    const { stage, convert, visit } = lampPerRoom();
    for (const index of [3, 6]) {
      const copy = (stage.mesh("crate 0") as Mesh).createInstance(`copy ${index}`);
      copy.parent = stage.node(`room_r${index}`);
      copy.position.fromArray(inRoom(index, 2, 0.25, 5));
    }
    const { manager } = convert(CONFINED);
    visit(3);
    expect(manager.diagnostics).toMatchObject([
      { code: "lights-left-alone", message: expect.stringContaining("Instances") },
    ]);
  });

  test("clustered lights keep their one slot everywhere", () => {
    const { scene, convert, visit, lightsOf, lamps } = lampPerRoom();
    // The null engine lacks what clusters need, so it is made to claim that, and the container is kept from drawing.
    Object.assign(scene.getEngine().getCaps(), {
      texelFetch: true,
      colorBufferFloat: true,
      blendFloat: true,
    });
    Object.defineProperty(scene.getEngine(), "version", { value: 2 });
    const cluster = new ClusteredLightContainer("cluster", lamps.slice(0, 8), scene);
    expect(cluster.lights).toHaveLength(8);
    const { manager } = convert(CONFINED);
    visit(4);
    expect(lightsOf("crate 4")).toEqual(["cluster"]);
    visit(8);
    expect(lightsOf("crate 8")).toEqual(["cluster", "lamp 8"]);
    expect(cluster.lights).toHaveLength(8);
    expect(manager.explainLight(lamps[0]).rooms).toBeNull();
  });
});
