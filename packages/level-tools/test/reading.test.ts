import { readFile, truncate } from "node:fs/promises";
import { createServer } from "node:http";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { describe, expect, test } from "@jest/globals";
import draco from "draco3dgltf";
import fc from "fast-check";
import { MeshoptEncoder } from "meshoptimizer";
import { PNG } from "pngjs";
import { damageTo, jsonDamageTo, runs } from "../../plugin-core/test/support/damage.js";
import { group } from "../../plugin-core/test/support/levels/level-node.js";
import { flat } from "../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";
import { at, io, put, refusal, run, runJson } from "./workshop.js";

const flatDocument = async () => io.readBinary(await writeGlb(flat()));

/** A textured .gltf with its buffer and image beside it, and then changed. */
async function putGltf(
  change: (json) => void = () => {},
  encode = (text: string): string | Uint8Array => text,
) {
  const document = await flatDocument();
  const image = PNG.sync.write(new PNG({ width: 2, height: 2 }));
  document
    .getRoot()
    .listMaterials()[0]
    .setBaseColorTexture(
      document.createTexture().setImage(image).setMimeType("image/png").setURI("wall paper.png"),
    );
  await io.write(at("level.gltf"), document);
  const json = JSON.parse(await readFile(at("level.gltf"), "utf8"));
  change(json);
  return put("level.gltf", encode(JSON.stringify(json)));
}

async function putCompressed(extension) {
  await MeshoptEncoder.ready;
  io.registerDependencies({
    "draco3d.encoder": await draco.createEncoderModule(),
    "meshopt.encoder": MeshoptEncoder,
  });
  const document = await flatDocument();
  document.createExtension(extension).setRequired(true);
  return put("compressed.glb", await io.writeBinary(document));
}

describe("every form of a level gives the same result", () => {
  test.each(
    Object.entries({
      "a .gltf with an outside buffer and image": () => putGltf(),
      "a byte-order mark": () => putGltf(undefined, (text) => `\uFEFF${text}`),
      "UTF-16": () => putGltf(undefined, (text) => Buffer.from(`\uFEFF${text}`, "utf16le")),
      quantised: async () => put("quantised.glb", await writeGlb(flat(), { quantised: true })),
      Draco: () => putCompressed(KHRDracoMeshCompression),
      meshopt: () => putCompressed(EXTMeshoptCompression),
    }),
  )("%s", async (_, putFile) => {
    const summary = async (file) => {
      const { code, portals, diagnostics, rooms } = await runJson("check", file);
      return { code, portals, diagnostics, rooms: rooms.map(({ node }) => node) };
    };
    const [file, expected] = [await putFile(), await summary(await put("plain.glb", flat()))];
    expect(await summary(file)).toEqual(expected);
    for (const command of ["bake", "unwrap"]) {
      expect(await run(command, file, "--out", at("out.glb"))).toMatchObject({ code: 0, stderr: "" });
      expect(await summary(at("out.glb"))).toEqual(expected);
    }
  });
});

test("no URL that a file names is fetched", async () => {
  const requests = [];
  const server = createServer((request, response) => response.end(String(requests.push(request.url))));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${server.address().port}/file`;
  try {
    const withImage = await putGltf((json) => (json.images[0].uri = url));
    expect((await run("check", withImage)).code).toBe(0);
    expect(await run("unwrap", withImage, "--out", at("out.glb"))).toEqual(refusal(/is not fetched/));
    expect(await run("check", await putGltf((json) => (json.buffers[0].uri = url)))).toEqual(
      refusal(/is not fetched/),
    );
  } finally {
    server.close();
  }
  expect(requests).toEqual([]);
});

describe("a file is refused in one line if it is", () => {
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], []);
  test.each<[string, () => Promise<string>, RegExp]>([
    ["empty", () => put("a.glb", ""), /is empty/],
    ["a folder", async () => at(), /not a plain file/],
    ["cut", async () => put("a.glb", (await writeGlb(flat())).subarray(0, 5000)), /cut short/],
    ["cut in its buffer", () => putGltf((json) => (json.buffers[0].byteLength += 4)), /cut short: buffer 0/],
    [
      "without its buffer",
      () => putGltf((json) => (json.buffers[0].uri = "gone.bin")),
      /gone.bin: there is no such file/,
    ],
    ["cyclic", () => putGltf((json) => (json.nodes[0].children = [json.scenes[0].nodes[0]])), /own ancestor/],
    [
      "nested too deep",
      () =>
        put(
          "a.glb",
          Array.from({ length: 510 }).reduce((inner) => group("n", [inner]), flat()),
        ),
      /over 500 deep/,
    ],
    ["nested too deep in its extras", () => putGltf((json) => (json.extras = nested(300))), /over 256 deep/],
    [
      "too large",
      async () => (await truncate(await put("a.glb", ""), 2 ** 30 + 1), at("a.glb")),
      /at most 1 GiB/,
    ],
    [
      "too large once decoded",
      () => putGltf((json) => json.accessors.push({ type: "VEC3", componentType: 5126, count: 2 ** 31 })),
      /over 2 GiB/,
    ],
    ["out of bounds", () => putGltf((json) => (json.accessors[0].count = 1e6)), /accessor 0 lies outside/],
    [
      "in need of an unknown extension",
      () => putGltf((json) => (json.extensionsRequired = ["ACME_zip"])),
      /requires ACME_zip/,
    ],
  ])("%s", async (_, putFile, reason) => {
    expect(await run("check", await putFile())).toEqual(refusal(reason));
  });
});

test("damaged files end with an exit code, and at most one line of complaint", async () => {
  const bytes = await writeGlb(group("level", flat().children.slice(0, 1)));
  const file = parseGltfFile(bytes);
  const damaged = fc.oneof(
    damageTo(bytes),
    jsonDamageTo(file.json).map((json) => writeGltfFile({ ...file, json })),
  );
  await fc.assert(
    fc.asyncProperty(damaged, async (content) => {
      const result = await run("check", await put("damaged.glb", content));
      expect(result).toMatchObject(result.code === 2 ? refusal(/damaged.glb: /) : { stderr: "" });
    }),
    runs(200),
  );
}, 240_000);
