import { readFile } from "node:fs/promises";
import type { Document } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { describe, expect, test } from "@jest/globals";
import draco from "draco3dgltf";
import { validateBytes } from "gltf-validator";
import { MeshoptDecoder, MeshoptEncoder } from "meshoptimizer";
import { convertStage } from "../../plugin-core/test/support/converted.js";
import { appendGlb } from "../../plugin-core/test/support/levels/append-glb.js";
import { box, boxAround } from "../../plugin-core/test/support/levels/boxes.js";
import { eastFrom, zigzag } from "../../plugin-core/test/support/levels/corridor.js";
import { add, mesh } from "../../plugin-core/test/support/levels/level-node.js";
import { cuboid, join, rectangle, type Shape } from "../../plugin-core/test/support/levels/shapes.js";
import { type GlbOptions, writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";
import { createScene } from "../../plugin-core/test/support/scenes.js";
import { Stage } from "../../plugin-core/test/support/stage.js";
import { at, io, put, refusal, run, runJson } from "./workshop.js";

/** 60 boxes along the five rooms of a corridor. */
const boxes = () => join(Array.from({ length: 60 }, (_, i) => cuboid(boxAround([0.25 + i / 2, 1, 3], 0.25))));
const levelWith = (shape: Shape) =>
  add(zigzag(5), "level", mesh("boxes", shape, { extras: { note: "kept" } }));
const nodeOf = (document: Document) =>
  document
    .getRoot()
    .listNodes()
    .find((node) => node.getName() === "boxes")!;

/** For each primitive of the node "boxes", the corners of each triangle. */
async function trianglesIn(file: string): Promise<string[][]> {
  return nodeOf(await io.read(file))
    .getMesh()!
    .listPrimitives()
    .map((primitive) => {
      const [positions, indices] = [primitive.getAttribute("POSITION")!, primitive.getIndices()];
      const cornerAt = (i: number) => positions.getElement(indices ? indices.getScalar(i) : i, []).join();
      return Array.from({ length: (indices ?? positions).getCount() / 3 }, (_, i) =>
        [0, 1, 2].map((k) => cornerAt(i * 3 + k)).join(" "),
      );
    });
}

async function putCompressed(
  extension: typeof EXTMeshoptCompression | typeof KHRDracoMeshCompression,
): Promise<string> {
  await Promise.all([MeshoptEncoder.ready, MeshoptDecoder.ready]);
  io.registerDependencies({
    "draco3d.encoder": await draco.createEncoderModule(),
    "meshopt.encoder": MeshoptEncoder,
    "meshopt.decoder": MeshoptDecoder,
  });
  const document = await io.readBinary(await writeGlb(levelWith(boxes())));
  document.createExtension(extension).setRequired(true);
  return put("compressed.glb", await io.writeBinary(document));
}

describe("bake --split", () => {
  test.each<GlbOptions>([{}, { unindexed: true }, { quantised: true }])(
    "keeps every triangle of a file written with %j",
    async (options) => {
      const file = await put("level.glb", await writeGlb(levelWith(boxes()), options));
      const { code, split } = await runJson("bake", file, "--split", "--out", at("cut.glb"));
      const [before, after] = [await trianglesIn(file), await trianglesIn(at("cut.glb"))];
      expect([code, split]).toEqual([
        0,
        { pieceSize: 256, primitives: 1, pieces: after.length, skipped: [] },
      ]);
      expect(Math.max(...after.map(({ length }) => length))).toBeLessThanOrEqual(256);
      expect(after.flat().sort()).toEqual(before.flat().sort());
      expect(nodeOf(await io.read(at("cut.glb"))).getExtras()).toEqual({ note: "kept" });
      expect((await validateBytes(await readFile(at("cut.glb")))).issues.numErrors).toBe(0);
    },
  );

  test("gives pieces that a game culls with no further call", async () => {
    const file = await put("level.glb", levelWith(boxes()));
    const { split } = await runJson("bake", file, "--piece-size", "72", "--out", at("cut.glb"));
    const scene = createScene();
    await appendGlb(await readFile(at("cut.glb")), scene);
    const { stage, codes, manager } = convertStage(new Stage(scene.getTransformNodeByName("level")));
    const drawn = stage
      .look(...eastFrom(0))
      .drawn()
      .filter((name) => name.startsWith("boxes"));
    expect(drawn.length).toBeLessThan(split.pieces / 2);
    expect(stage.lost()).toEqual([]);
    expect(codes).not.toContain("baked-data-ignored");
    expect(manager.options.occlusionBackOff).toBe(false);
  });

  test("keeps the level's own choice about backing off", async () => {
    const file = await put("level.glb", { ...levelWith(boxes()), extras: { occlusion_back_off: true } });
    await runJson("bake", file, "--split", "--out", at("cut.glb"));
    const [top] = (await io.read(at("cut.glb"))).getRoot().getDefaultScene()!.listChildren();
    expect(top.getExtras().occlusion_back_off).toBe(true);
  });

  test("keeps triangles that overlap in one plane together, and in their order", async () => {
    const [poster, sticker] = [box([1, 1, 1], [29, 2, 1]), box([28, 1, 1], [29, 2, 1])].map((each) =>
      rectangle(each, 2, 1),
    );
    const file = await put("level.glb", levelWith(join([poster, boxes(), sticker])));
    await runJson("bake", file, "--piece-size", "24", "--out", at("cut.glb"));
    const [all] = await trianglesIn(file);
    const stacked = [...all.slice(0, 2), ...all.slice(-2)];
    const pieces = (await trianglesIn(at("cut.glb"))).map((piece) =>
      piece.filter((each) => stacked.includes(each)),
    );
    expect(pieces.filter(({ length }) => length > 0)).toEqual([stacked]);
  });

  test("says which large primitives it leaves alone", async () => {
    const shape = boxes();
    const instanced = await put("instanced.glb", add(levelWith(shape), "level", mesh("more", shape)));
    expect((await run("bake", instanced, "--split", "--out", at("a.glb"))).stdout).toContain(
      '"boxes", primitive 0, was left alone: its mesh is instanced.',
    );
    const document = await io.readBinary(await writeGlb(levelWith(shape)));
    nodeOf(document)
      .getMesh()!
      .listPrimitives()[0]
      .setMaterial(document.createMaterial().setAlphaMode("BLEND"));
    const blended = await put("blended.glb", await io.writeBinary(document));
    expect((await runJson("bake", blended, "--split", "--out", at("b.glb"))).split).toMatchObject({
      pieces: 0,
      skipped: [{ node: "boxes", reason: expect.stringContaining("blended") }],
    });
  });

  test("cuts meshopt data, and leaves Draco data alone", async () => {
    const file = await putCompressed(EXTMeshoptCompression);
    expect((await runJson("bake", file, "--split", "--out", at("a.glb"))).split.primitives).toBe(1);
    expect((await trianglesIn(at("a.glb"))).flat().sort()).toEqual((await trianglesIn(file)).flat().sort());
    const { split } = await runJson(
      "bake",
      await putCompressed(KHRDracoMeshCompression),
      "--split",
      "--out",
      at("b.glb"),
    );
    expect(split.skipped).toEqual([
      { node: "boxes", primitive: 0, reason: "it uses KHR_draco_mesh_compression" },
    ]);
  });

  test("works after --merge, and into a .gltf", async () => {
    const file = await put("level.glb", levelWith(boxes()));
    const { code, split } = await runJson("bake", file, "--merge", "--split", "--out", at("cut.gltf"));
    expect([code, split.primitives]).toEqual([0, 1]);
    expect((await trianglesIn(at("cut.gltf"))).flat()).toHaveLength(720);
  });

  test.each(["0", "many"])("refuses the piece size %s", async (size) => {
    expect(await run("bake", "a.glb", "--out", "b.glb", "--piece-size", size)).toEqual(
      refusal(/must be a whole number/),
    );
  });
});
