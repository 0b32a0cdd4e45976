import { RoomManager, saveLevel } from "@babylon-portals/core";
import { applyEdits, exportEdits, setSettings } from "@babylon-portals/core/edit";
import { loadLevel } from "@babylon-portals/core/loader";
import { LoadAssetContainerFromSerializedScene } from "@babylonjs/core/Loading/Plugins/babylonFileLoader.js";
import "@babylonjs/core/Materials/colorCurves.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { GLTF2Export } from "@babylonjs/serializers/glTF/2.0/glTFSerializer.js";
import { describe, expect, test } from "@jest/globals";
import { appendGlb } from "../support/levels/append-glb.js";
import { edit } from "../support/levels/level-node.js";
import { flat, houseInField } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

const encode = (text: string) => new TextEncoder().encode(text);
const jsonEnd = (glb: Uint8Array) => 20 + new DataView(glb.buffer, glb.byteOffset).getUint32(12, true);
const jsonOf = (glb: Uint8Array) => JSON.parse(new TextDecoder().decode(glb.subarray(20, jsonEnd(glb))));
const door = (manager: RoomManager) => manager.portals.find(({ node }) => node.name === "portal_kitchen")!;

async function open(bytes: Uint8Array) {
  return (await loadLevel(bytes, createScene())).manager;
}

/** The same level as a .gltf with its buffer inside it. */
function asGltf(glb: Uint8Array) {
  const json = jsonOf(glb);
  json.buffers[0].uri = `data:application/octet-stream;base64,${Buffer.from(glb.subarray(jsonEnd(glb) + 8)).toString("base64")}`;
  return json;
}

describe("saveLevel", () => {
  test("changes only the settings, and keeps the binary chunk and what other tools wrote", async () => {
    const original = await writeGlb(
      edit(flat(), { portal_kitchen: { extras: { sound: "creak", two_way: "0" } } }),
    );
    const manager = await open(original);
    door(manager).margin = 0.25;
    const saved = saveLevel(manager, original);
    expect(saved.subarray(jsonEnd(saved))).toEqual(original.subarray(jsonEnd(original)));
    const expected = jsonOf(original);
    expected.nodes.find(({ name }) => name === "portal_kitchen").extras = {
      sound: "creak",
      two_way: "0",
      portal_margin: 0.25,
      portal_format: 1,
    };
    expect(jsonOf(saved)).toEqual(expected);
  });

  test("gives a .gltf for a .gltf, with unknown extensions and long integers as they were", async () => {
    const json = {
      ...asGltf(await writeGlb(flat())),
      extensions: { ACME_tags: { id: "LONG" } },
      extensionsUsed: ["ACME_tags"],
    };
    const original = encode(`\uFEFF${JSON.stringify(json).replace('"LONG"', "12345678901234567891")}`);
    const manager = await open(original);
    door(manager).active = false;
    const saved = saveLevel(manager, original);
    expect(new TextDecoder().decode(saved)).toMatch(/"ACME_tags": \{\s*"id": 12345678901234567891\s*\}/);
    expect(door(await open(saved)).active).toBe(false);
  });

  test("keeps a portal made in code, and one whose node was moved", async () => {
    const original = await writeGlb(flat());
    const manager = await open(original);
    const node = new TransformNode("hatch", manager.scene);
    node.position.set(-6, 2.5, 1);
    node.rotation.y = -Math.PI / 2;
    const points = [new Vector2(0, 0), new Vector2(0.5, 0), new Vector2(0, 0.4)];
    manager.createPortal(node, { points, room: manager.rooms[0], linkedRoom: manager.rooms[1] });
    (door(manager).node as TransformNode).position.z += 0.5;
    const shapes = ({ portals }: RoomManager) =>
      portals
        .map((portal) => [
          portal.linkedRoom!.name,
          ...portal.getWorldPoints().map((p) => p.asArray().map((v) => v.toFixed(3))),
        ])
        .sort();
    const reloaded = await open(saveLevel(manager, original));
    expect(reloaded.portals).toHaveLength(3);
    expect(shapes(reloaded)).toEqual(shapes(manager));
  });

  test.each([
    ["another level", houseInField(), /it has no node/],
    ["a level with a node renamed", edit(flat(), { stove: { name: "oven" } }), /no node "stove"/],
    ["a level with other meshes", flat({ thickness: 0.1 }), /another mesh/],
  ])("refuses %s", async (_, other, reason) => {
    const manager = await open(await writeGlb(flat()));
    const bytes = await writeGlb(other);
    expect(() => saveLevel(manager, bytes)).toThrow(reason);
  });

  test("refuses a file that is cut short, and saves after a mesh was disposed", async () => {
    const original = await writeGlb(flat());
    const manager = await open(original);
    expect(() => saveLevel(manager, original.subarray(0, 500))).toThrow(/cut short/);
    manager.scene.getMeshByName("stove")!.dispose();
    expect(jsonOf(saveLevel(manager, original))).toEqual(jsonOf(original));
  });

  test("a level from a later release is converted, with a diagnostic", async () => {
    const manager = await open(await writeGlb(edit(flat(), { room_hall: { extras: { portal_format: 2 } } })));
    expect(manager.diagnostics.map(({ code }) => code)).toEqual(["newer-format"]);
  });

  test("options are saved with the level, and those given in code win", async () => {
    const original = await writeGlb(flat());
    const manager = await open(original);
    setSettings(manager, manager.optionsNode!, "manager", { roomSimplify: 0.2, defaultPortalMargin: 0.3 });
    const { options } = (await loadLevel(saveLevel(manager, original), createScene(), { roomSimplify: 1 }))
      .manager;
    expect(options).toMatchObject({ roomSimplify: 1, defaultPortalMargin: 0.3 });
  });
});

describe("an edit file", () => {
  async function edits() {
    const manager = await open(await writeGlb(flat()));
    door(manager).margin = 0.25;
    manager.rooms[2].simplify = 1;
    return exportEdits(manager);
  }

  test("applies to a new export, and keeps what no longer matches", async () => {
    const manager = await open(await writeGlb(edit(flat(), { room_study: { name: "room_office" } })));
    const { unmatched } = applyEdits(manager, await edits());
    expect(door(manager).margin).toBe(0.25);
    expect(unmatched).toEqual([{ path: ["level", "room_study"], extras: { room_simplify: 1 } }]);
    expect(JSON.parse(exportEdits(manager)).edits).toContainEqual(unmatched[0]);
  });

  test.each([
    ["a byte-order mark", (text: string) => encode(`\uFEFF${text}`)],
    ["UTF-16", (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ])("reads the same with %s", async (_, spell) => {
    const manager = await open(await writeGlb(flat()));
    expect(applyEdits(manager, spell(await edits())).nodes).toHaveLength(2);
  });

  test.each([
    [(text: string) => text.slice(0, -20), /not valid JSON/],
    [(text: string) => text.replace('"version": 1', '"version": 2'), /not of version 1/],
    [(text: string) => text.replace("room_simplify", "__proto__"), /"__proto__", which is no setting/],
    [(text: string) => text.replace(/"path":\[[^\]]*study"\]/, '"path":7'), /no "path"/],
  ])("is refused whole if it is damaged (%#)", async (damage, reason) => {
    const manager = await open(await writeGlb(flat()));
    const text = damage(await edits());
    expect(() => applyEdits(manager, text)).toThrow(reason);
    expect(door(manager).margin).toBe(0);
  });
});

describe("settings survive Babylon's own serialiser for", () => {
  test.each([
    [
      ".babylon",
      async (from, to) => {
        LoadAssetContainerFromSerializedScene(
          to,
          JSON.stringify(SceneSerializer.Serialize(from)),
          "",
        ).addAllToScene();
      },
    ],
    [
      ".glb",
      async (from, to) => {
        const { files } = await GLTF2Export.GLBAsync(from, "level", { removeNoopRootNodes: false });
        await appendGlb(new Uint8Array(await (files["level.glb"] as Blob).arrayBuffer()), to);
      },
    ],
  ])("%s", async (_, copy) => {
    const manager = await open(await writeGlb(flat()));
    Object.assign(door(manager), { margin: 0.25, twoWay: false });
    const scene = createScene();
    await copy(manager.scene, scene);
    const reloaded = new RoomManager(scene);
    expect(reloaded.convert().diagnostics.map(({ code }) => code)).toEqual(["room-unreachable"]);
    expect([door(reloaded).margin, door(reloaded).twoWay]).toEqual([0.25, false]);
  });
});
