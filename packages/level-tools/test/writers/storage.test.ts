import { readFile } from "node:fs/promises";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { at, runJson } from "../workshop.js";
import { codecs, Contents, sumsOfNodes } from "./contents.js";
import { furnishedFlat, jsonOf, STORAGES, withJson } from "./samples.js";
import { WRITERS } from "./writers.js";

const CHANGERS = ["bake --merge", "bake --split", "bake --merge --split", "unwrap", "saveMergedLevel"];
const dataLengthOf = ({ buffers }) => buffers[0].byteLength;

const SHADING = {
  NORMAL: ([x]) => [0, Math.cos(x), Math.sin(x)],
  TEXCOORD_0: ([x, , z]) => [x / 4, z / 2],
  COLOR_0: ([x, y, z]) => [x / 20, y / 4, z / 8],
};
const placesOf = (node, primitive) =>
  Array.from({ length: primitive.getAttribute("POSITION").getCount() }, (_, i) =>
    primitive
      .getAttribute("POSITION")
      .getElement(i, [])
      .map((value, k) => value + node.getWorldTranslation()[k]),
  );

/** Gives each vertex values that follow from its place in the world, so no two nodes may share a mesh. */
function addShading(document) {
  const root = document.getRoot();
  root
    .listNodes()
    .find((node) => node.getName() === "stool 2")
    .setMesh(null);
  for (const node of root.listNodes()) {
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      for (const [name, valueAt] of Object.entries(SHADING)) {
        const values = new Float32Array(placesOf(node, primitive).flatMap(valueAt));
        const accessor = document.createAccessor("", root.listBuffers()[0]).setArray(values);
        primitive.setAttribute(name, accessor.setType(name === "TEXCOORD_0" ? "VEC2" : "VEC3"));
      }
    }
  }
}

function shadingErrorsOf(node) {
  return (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive) =>
    placesOf(node, primitive).flatMap((place, i) =>
      Object.entries(SHADING).map(([name, valueAt]) =>
        Math.hypot(
          ...valueAt(place).map((value, k) => value - primitive.getAttribute(name).getElement(i, [])[k]),
        ),
      ),
    ),
  );
}

describe.each(STORAGES)("from a %s level", (storage) => {
  test.each(CHANGERS)("%s leaves no data unused", async (name) => {
    const after = await Contents.of((await WRITERS[name](await furnishedFlat(storage))).bytes);
    const { messages } = (await validateBytes(after.bytes, { maxIssues: 0 })).issues;
    // The validator knows neither kind of compression, so it cannot tell that their views and buffers are used.
    const lists = {
      Draco: /^\/(meshes|accessors)\/\d+$/,
      meshopt: /^\/(meshes|accessors|bufferViews)\/\d+$/,
    };
    const isData = lists[storage] ?? /^\/(meshes|accessors|bufferViews|buffers)\/\d+$/;
    expect(messages.filter(({ code, pointer }) => code === "UNUSED_OBJECT" && isData.test(pointer))).toEqual(
      [],
    );
    if (storage === "Draco")
      expect(after.json.bufferViews).toHaveLength(
        after.json.meshes.flatMap((mesh) => mesh.primitives).length,
      );
    expect(after.longestGap).toBeLessThan(16);
  });
});

describe.each([
  ["Draco", "KHR_draco_mesh_compression"],
  ["meshopt", "EXT_meshopt_compression"],
] as const)("a level that %s has compressed", (storage, extension) => {
  const isAllCompressed = (json) =>
    (storage === "Draco" ? json.meshes.flatMap((mesh) => mesh.primitives) : json.bufferViews).every(
      ({ extensions }) => extensions?.[extension],
    );

  test.each([...CHANGERS, "unmerge", "rooms"])("stays compressed through %s", async (name) => {
    for (const form of ["glb", "gltf"]) {
      const json = jsonOf((await WRITERS[name](await furnishedFlat(storage), form)).bytes);
      expect([isAllCompressed(json), json.extensionsRequired]).toEqual([true, [extension]]);
    }
  });

  test.each(["bake --merge --split", "unwrap"])(
    "keeps each vertex's normal, UV and colour through %s",
    async (name) => {
      const level = await furnishedFlat(storage, { change: addShading });
      const { document, json } = await Contents.of((await WRITERS[name](level)).bytes);
      const root = document.getRoot();
      expect(root.listAccessors().map((accessor) => accessor.getCount())).toEqual(
        json.accessors.map(({ count }) => count),
      );
      expect(Math.max(...root.listNodes().flatMap(shadingErrorsOf))).toBeLessThan(0.02);
    },
  );

  test("is merged into not much more than its size, with every vertex in its place", async () => {
    const level = await furnishedFlat(storage, { cells: 60 });
    const { bytes, said } = await WRITERS["bake --merge"](level);
    expect(said).toContain(`into 3, compressed with ${extension}`);
    expect(dataLengthOf(jsonOf(bytes))).toBeLessThan(2.5 * dataLengthOf(jsonOf(level)));
    const [before, after] = [
      sumsOfNodes((await Contents.of(level)).nodes),
      sumsOfNodes((await Contents.of(bytes)).nodes),
    ];
    expect(after.triangles).toBe(before.triangles);
    expect(after.area / before.area).toBeCloseTo(1, 5);
  });
});

test("the sources of a merge are not left in an outside buffer", async () => {
  await codecs.write(at("level.gltf"), await codecs.readBinary(await furnishedFlat()));
  await runJson("bake", at("level.gltf"), "--merge", "--no-pvs", "--out", at("out.gltf"));
  const after = await Contents.of(await readFile(at("out.gltf")));
  expect([after.json.buffers.length, after.longestGap < 16]).toEqual([1, true]);
});

test("an accessor that only an unknown extension uses keeps its index, and the gaps before it hold no data", async () => {
  const level = withJson(await furnishedFlat(), (json) => {
    const heights = json.accessors.push({ ...json.accessors[0] }) - 1;
    Object.assign(json, { extensionsUsed: ["ACME_terrain"], extensions: { ACME_terrain: { heights } } });
  });
  const [before, after] = [
    await Contents.of(level),
    await Contents.of((await WRITERS["bake --merge"](level)).bytes),
  ];
  const [old, kept] = [before, after].map(
    ({ document }) => document.getRoot().listAccessors()[before.json.accessors.length - 1],
  );
  expect(kept.getArray()).toEqual(old.getArray());
  expect(after.json.accessors.filter(({ bufferView }) => bufferView !== undefined).length).toBeLessThan(12);
});
