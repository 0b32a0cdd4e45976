import { mkdir, readFile } from "node:fs/promises";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { mergeRooms, saveLevel, saveMergedLevel } from "@babylon-portals/core";
import { describe, expect, jest, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { at, put, refusal, run, runJson } from "../workshop.js";
import { codecs, Contents, sumsOfNodes } from "./contents.js";
import { addAttribute, furnishedFlat, jsonOf, withJson } from "./samples.js";
import { open, WRITERS } from "./writers.js";

const indexOf = (json, name) => json.nodes.findIndex((node) => node.name === name);
const nodeOf = (json, name) => json.nodes[indexOf(json, name)];
const meshOf = (json, name) => json.meshes[nodeOf(json, name).mesh];
const extend = (json, owner, name, data) => {
  (owner.extensions ??= {})[name] = data;
  json.extensionsUsed = [...new Set([...(json.extensionsUsed ?? []), name])];
};
const zeros = (json, type, count) => json.accessors.push({ componentType: 5126, type, count }) - 1;
const changed = async (change) => withJson(await furnishedFlat(), change);

function addVariants(json) {
  extend(json, json, "KHR_materials_variants", { variants: [{ name: "red" }] });
  extend(json, meshOf(json, "table").primitives[0], "KHR_materials_variants", {
    mappings: [{ material: 1, variants: [0] }],
  });
}

function addPointer(json, pointer) {
  const input =
    json.accessors.push({ componentType: 5126, type: "SCALAR", count: 1, min: [0], max: [0] }) - 1;
  const channel = { sampler: 0, target: { path: "pointer" } };
  extend(json, channel.target, "KHR_animation_pointer", { pointer });
  json.animations = [{ samplers: [{ input, output: zeros(json, "VEC3", 1) }], channels: [channel] }];
}

describe("bake --merge leaves alone, and names,", () => {
  test.each<[string, string, RegExp, (json) => void]>([
    ["material variants", "table", /KHR_materials_variants/, addVariants],
    [
      "a second colour set",
      "table",
      /COLOR_1/,
      (json) => {
        const colours = { COLOR_0: zeros(json, "VEC4", 24), COLOR_1: zeros(json, "VEC4", 24) };
        for (const name of ["table", "stove"])
          Object.assign(meshOf(json, name).primitives[0].attributes, colours);
      },
    ],
    [
      "feature ids that number the vertices",
      "table",
      /EXT_mesh_features/,
      (json) =>
        extend(json, meshOf(json, "table").primitives[0], "EXT_mesh_features", {
          featureIds: [{ featureCount: 240 }],
        }),
    ],
    [
      "instances with ids",
      "table",
      /_ID/,
      (json) =>
        extend(json, nodeOf(json, "table"), "EXT_mesh_gpu_instancing", {
          attributes: { TRANSLATION: zeros(json, "VEC3", 2), _ID: zeros(json, "SCALAR", 2) },
        }),
    ],
    [
      "the child of a rigid body",
      "book",
      /below "shelf", and that node uses KHR_physics_rigid_bodies/,
      (json) => extend(json, nodeOf(json, "shelf"), "KHR_physics_rigid_bodies", { motion: { mass: 2.5 } }),
    ],
    [
      "the shape of a collider",
      "stove",
      /KHR_physics_rigid_bodies refers to it/,
      (json) =>
        extend(json, nodeOf(json, "table"), "KHR_physics_rigid_bodies", {
          collider: { geometry: { node: indexOf(json, "stove") } },
        }),
    ],
    [
      "what a behaviour graph moves",
      "table",
      /KHR_interactivity refers to it/,
      (json) =>
        extend(json, json, "KHR_interactivity", { graphs: [{ value: ["/nodes/{target}/translation"] }] }),
    ],
    [
      "what an animation hides",
      "table",
      /KHR_animation_pointer refers to it/,
      (json) => addPointer(json, `/nodes/${indexOf(json, "table")}/extensions/KHR_node_visibility/visible`),
    ],
    [
      "what an unknown extension names by a key that misleads",
      "table",
      /ACME_bodies may refer to it/,
      (json) => extend(json, json, "ACME_bodies", { colliderMesh: indexOf(json, "table") }),
    ],
    ["a mesh with extras", "table", /has extras/, (json) => (meshOf(json, "table").extras = { wood: "oak" })],
  ])("%s", async (_, name, reason, change) => {
    const file = await put("level.glb", await changed(change));
    const { leftAlone } = await runJson("bake", file, "--merge", "--no-pvs", "--out", at("out.glb"));
    expect(leftAlone).toContainEqual({ node: name, reason: expect.stringMatching(reason) });
    const { json } = await codecs.readAsJSON(at("out.glb"));
    expect(nodeOf(json, name).mesh).toBeDefined();
  });

  test("levels of detail, and merges the rest", async () => {
    const level = await changed((json) => {
      const coarse =
        json.nodes.push({
          ...nodeOf(json, "table"),
          name: "coarse table",
          mesh: nodeOf(json, "stove").mesh,
        }) - 1;
      extend(json, nodeOf(json, "table"), "MSFT_lod", { ids: [coarse] });
    });
    const { bytes, said } = await WRITERS["bake --merge"](level);
    const hasMesh = (name) => nodeOf(jsonOf(bytes), name).mesh !== undefined;
    expect(["table", "coarse table", "stove"].map(hasMesh)).toEqual([true, true, false]);
    expect(said).toMatch(/"table" was left alone: it uses MSFT_lod/);
  });
});

test("plain instances, and nodes with extras, are merged", async () => {
  const level = await changed((json) => {
    nodeOf(json, "stove").extras = { fuel: "gas" };
    extend(json, nodeOf(json, "table"), "EXT_mesh_gpu_instancing", {
      attributes: { TRANSLATION: zeros(json, "VEC3", 2) },
    });
  });
  const json = jsonOf((await WRITERS["bake --merge"](level)).bytes);
  expect([nodeOf(json, "table").mesh, nodeOf(json, "stove").mesh]).toEqual([undefined, undefined]);
  expect(nodeOf(json, "stove").extras).toEqual({ fuel: "gas" });
});

test("a node that a pointer moves is neither merged nor unwrapped, and the pointer stays", async () => {
  const level = await changed((json) => addPointer(json, `/nodes/${indexOf(json, "table")}/translation`));
  for (const write of [WRITERS["bake --merge"], WRITERS.unwrap]) {
    const json = jsonOf((await write(level)).bytes);
    expect(Object.keys(meshOf(json, "table").primitives[0].attributes)).toEqual(["POSITION"]);
    expect(json.animations[0].channels).toEqual(jsonOf(level).animations[0].channels);
  }
});

test("saveLevel gives no matrix to a portal that a pointer moves", async () => {
  const level = await changed((json) =>
    addPointer(json, `/nodes/${indexOf(json, "portal_study")}/translation`),
  );
  const manager = await open(level);
  manager.scene.getMeshByName("portal_study").position.y = 0.5;
  expect(nodeOf(jsonOf(saveLevel(manager, level)), "portal_study").matrix).toBeUndefined();
});

test("mergeRooms skips a mesh with variants, and its instances", async () => {
  const level = await changed((json) => {
    addVariants(json);
    nodeOf(json, "stove").mesh = nodeOf(json, "table").mesh;
  });
  const { skipped } = mergeRooms(await open(level));
  expect(skipped.filter(({ reason }) => reason === "variants").map(({ mesh }) => mesh.name)).toEqual([
    "table",
    "stove",
  ]);
});

test("mergeRooms skips a mesh whose colours Babylon cannot read back", async () => {
  const level = await changed(
    (json) => (meshOf(json, "table").primitives[0].attributes.COLOR_0 = zeros(json, "VEC3", 24)),
  );
  const { skipped } = mergeRooms(await open(level));
  expect(skipped.find(({ mesh }) => mesh.name === "table").reason).toBe("geometry");
});

test("saveMergedLevel draws a source that it leaves alone only once, and warns of it", async () => {
  const level = await furnishedFlat("plain", {
    change: (document) =>
      addAttribute(
        document,
        document
          .getRoot()
          .listNodes()
          .findIndex((node) => node.getName() === "table"),
        "_WET",
      ),
  });
  const manager = await open(level);
  expect(mergeRooms(manager).sources.map(({ name }) => name)).toContain("table");
  const warn = jest.spyOn(Logger, "Warn");
  const [before, after] = [await Contents.of(level), await Contents.of(saveMergedLevel(manager, level))];
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/"table" is saved unmerged: it has the attribute _WET/)],
  ]);
  warn.mockRestore();
  expect(sumsOfNodes(after.nodes).triangles).toBe(sumsOfNodes(before.nodes).triangles);
});

describe("unwrap", () => {
  test("keeps variants and bodies on what it unwraps, and lists what it cannot", async () => {
    const level = await changed((json) => {
      addVariants(json);
      extend(json, nodeOf(json, "table"), "KHR_physics_rigid_bodies", {
        collider: { geometry: { shape: 0 } },
      });
      extend(json, meshOf(json, "stove").primitives[0], "CESIUM_primitive_outline", {
        indices: zeros(json, "SCALAR", 2),
      });
      nodeOf(json, "safe").extras = "locked";
    });
    const { bytes, said } = await WRITERS.unwrap(level);
    expect(meshOf(jsonOf(bytes), "table").primitives[0]).toMatchObject({
      attributes: { TEXCOORD_1: expect.any(Number) },
      extensions: { KHR_materials_variants: { mappings: [{ material: 1 }] } },
    });
    expect(said.split("\n").filter((line) => line.includes("left alone"))).toEqual([
      '"stove" was left alone: it uses CESIUM_primitive_outline.',
      expect.stringContaining('"safe" was left alone: its extras are not an object'),
    ]);
  });

  test("refuses by name when it can change nothing", async () => {
    const level = await changed((json) =>
      json.meshes.forEach((mesh) => extend(json, mesh, "ACME_cloth", {})),
    );
    expect(await run("unwrap", await put("level.glb", level), "--out", at("out.glb"))).toEqual(
      refusal(/uses ACME_cloth/),
    );
  });
});

test.each(["bake --merge", "bake --split", "unwrap"])("%s keeps sparse positions", async (name) => {
  const level = await furnishedFlat("plain", {
    change: (document) =>
      document
        .getRoot()
        .listAccessors()
        .filter((each) => each.getType() === "VEC3")
        .forEach((each) => each.setSparse(true)),
  });
  const { bytes } = await WRITERS[name](level);
  expect((await validateBytes(bytes)).issues.numErrors).toBe(0);
  const [before, after] = await Promise.all(
    [level, bytes].map(async (each) => sumsOfNodes((await Contents.of(each)).nodes)),
  );
  expect(after.area).toBeCloseTo(before.area, 3);
});

test("a chunk of an unknown type stays in a .glb, and is a reason not to write a .gltf", async () => {
  const chunk = Buffer.from("\x04\0\0\0ACMEdata", "latin1");
  const level = Buffer.concat([await furnishedFlat(), chunk]);
  level.writeUInt32LE(level.length, 8);
  for (const write of [WRITERS["bake --merge --split"], WRITERS.unwrap])
    expect(Buffer.from((await write(level)).bytes).subarray(-chunk.length)).toEqual(chunk);
  await expect(WRITERS.bake(level, "gltf")).rejects.toThrow(/chunk of an unknown type/);
});

test("a file that an extension names is still found from another folder", async () => {
  const audio = [{ uri: "door%20bell.mp3" }, { uri: "not-a-file" }, { uri: "urn:bell" }];
  const file = await put(
    "level.glb",
    await changed((json) => extend(json, json, "KHR_audio_emitter", { audio })),
  );
  await Promise.all([put("door bell.mp3", "ding"), mkdir(at("baked"))]);
  await runJson("bake", file, "--no-pvs", "--out", at("baked/out.glb"));
  expect(jsonOf(await readFile(at("baked/out.glb"))).extensions.KHR_audio_emitter.audio).toEqual([
    { uri: "../door%20bell.mp3" },
    ...audio.slice(1),
  ]);
});
