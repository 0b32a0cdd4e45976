import { readFile } from "node:fs/promises";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { at, runJson } from "../workshop.js";
import { codecs, Contents, sumsOfNodes } from "./contents.js";
import { furnishedFlat, jsonOf, STORAGES, withJson } from "./samples.js";
import { WRITERS } from "./writers.js";

const CHANGERS = ["bake --merge", "bake --split", "bake --merge --split", "unwrap", "saveMergedLevel"];
const dataLengthOf = ({ buffers }) => buffers[0].byteLength;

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
