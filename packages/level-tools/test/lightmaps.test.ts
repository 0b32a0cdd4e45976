import { readdir, readFile } from "node:fs/promises";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { KHRLightsPunctual } from "@gltf-transform/extensions";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { PNG } from "pngjs";
import { boxAround } from "../../plugin-core/test/support/levels/boxes.js";
import { add, mesh } from "../../plugin-core/test/support/levels/level-node.js";
import { randomLevel } from "../../plugin-core/test/support/levels/random-level.js";
import { crate } from "../../plugin-core/test/support/levels/room-kit.js";
import { flat } from "../../plugin-core/test/support/levels/samples.js";
import { cuboid } from "../../plugin-core/test/support/levels/shapes.js";
import { writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";
import { Random, seeds } from "../../plugin-core/test/support/random.js";
import { at, io, put, refusal, run, runJson } from "./workshop.js";

/** With copies of one mesh, one of them mirrored and stretched, and a robot. */
function furnishedFlat() {
  const shape = cuboid(boxAround([0, 0, 0], 0.5));
  return add(
    flat(),
    "room_hall",
    mesh("box", shape, { position: [2, 1, 1], extras: { owner: "Ada" } }),
    mesh("mirrored box", shape, { position: [4, 1, 1], scaling: [-1, 2, 1], rotation: [0, 0.4, 0] }),
    crate("robot", [3, 1, 4], { extras: { portal_mode: "roaming" } }),
  );
}

/** Each triangle of a file: its node, its page, and its corners in the world and in a UV set. */
async function trianglesOf(file: string, set = "TEXCOORD_1") {
  return (await io.read(file))
    .getRoot()
    .listNodes()
    .flatMap((node) =>
      (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive) => {
        const indices = Array.from(primitive.getIndices().getArray());
        const m = node.getWorldMatrix();
        const place = ([x, y, z]) => [0, 1, 2].map((k) => x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k]);
        return Array.from({ length: indices.length / 3 }, (_, i) => {
          const corners = indices.slice(3 * i, 3 * i + 3);
          return {
            node: node.getName(),
            page: node.getExtras().lightmap_page,
            points: corners.map((vertex) => place(primitive.getAttribute("POSITION").getElement(vertex, []))),
            uvs:
              primitive.getAttribute(set) &&
              corners.map((vertex) => primitive.getAttribute(set).getElement(vertex, [])),
          };
        });
      }),
    );
}

const areaOf = ([a, b, c]) => {
  const cross = (i, j) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]) || 0;
  return Math.hypot(cross(0, 1), cross(1, 2), cross(2, 0)) / 2;
};

/** Samples each page at twice its size. Gives the pairs of triangles that share a sample, or of nodes that share a texel. */
function clashesAmong(triangles, size: number): string[] {
  const [samples, texels, clashes] = [new Map(), new Map(), new Set<string>()];
  for (const triangle of triangles) {
    const corners = triangle.uvs.map((uv) => uv.map((value) => value * size * 2));
    const [[left, right], [top, bottom]] = [0, 1].map((k) =>
      [Math.min, Math.max].map((pick) => pick(...corners.map((corner) => corner[k]))),
    );
    for (let y = Math.floor(top) + 0.37; y < bottom; y++) {
      for (let x = Math.floor(left) + 0.41; x < right; x++) {
        const sides = corners.map(
          ([ax, ay], i) => (corners.at(i - 1)[0] - ax) * (y - ay) - (corners.at(i - 1)[1] - ay) * (x - ax),
        );
        if (!sides.every((side) => side > 1e-3) && !sides.every((side) => side < -1e-3)) continue;
        const [sample, texel] = [
          `${triangle.page} ${x | 0} ${y | 0}`,
          `${triangle.page} ${x >> 1} ${y >> 1}`,
        ];
        const other =
          samples.get(sample) ?? (texels.get(texel)?.node === triangle.node ? null : texels.get(texel));
        if (other) clashes.add(`${other.node} and ${triangle.node}`);
        samples.set(sample, triangle);
        texels.set(texel, triangle);
      }
    }
  }
  return [...clashes];
}

describe("unwrap", () => {
  test.each(seeds(3, 70))(
    "level %i gets charts that neither overlap nor leave their pages, at the density asked for",
    async (seed) => {
      const [size, density] = [128, 4];
      const file = await put("level.glb", randomLevel(seed, { size: [2, 1, 2] }).root);
      const { pages, shrunk } = await runJson(
        "unwrap",
        file,
        "--out",
        at("out.glb"),
        "--size",
        `${size}`,
        "--density",
        `${density}`,
      );
      const triangles = (await trianglesOf(at("out.glb"))).filter(({ uvs }) => uvs);
      expect(pages).toBeGreaterThan(1);
      expect(new Set(triangles.map(({ page }) => page)).size).toBe(pages);
      expect(triangles.filter(({ uvs }) => uvs.flat().some((value) => !(value >= 0 && value <= 1)))).toEqual(
        [],
      );
      expect(clashesAmong(triangles, size)).toEqual([]);
      const large = triangles.filter(({ node, points }) => areaOf(points) > 4 && !shrunk.includes(node));
      const densities = large.map(({ uvs, points }) => size * Math.sqrt(areaOf(uvs) / areaOf(points)));
      expect(Math.min(...densities)).toBeGreaterThan(0.9 * density);
      expect(Math.max(...densities)).toBeLessThan(1.35 * density);
    },
  );

  test("keeps the level, gives each copy its own place, and passes over markers and what moves", async () => {
    const source = parseGltfFile(await readFile(await put("level.glb", furnishedFlat())));
    Object.assign(source.json, { extensionsUsed: ["ACME_tags"] }).nodes[0].extensions = {
      ACME_tags: { tag: 7 },
    };
    const file = await put("level.glb", writeGltfFile(source));
    await runJson("unwrap", file, "--out", at("out.glb"));
    const [before, after] = [await trianglesOf(file), await trianglesOf(at("out.glb"))];
    expect(after.map(({ node, points }) => [node, points])).toEqual(
      before.map(({ node, points }) => [node, points]),
    );
    expect([...new Set(after.filter(({ uvs }) => !uvs).map(({ node }) => node))].sort()).toEqual([
      "portal_kitchen",
      "portal_study",
      "robot",
    ]);
    expect(
      clashesAmong(
        after.filter(({ node }) => node.endsWith("box")),
        1024,
      ),
    ).toEqual([]);
    expect(await runJson("check", at("out.glb"))).toEqual(await runJson("check", file));
    const bytes = await readFile(at("out.glb"));
    const { nodes, materials } = parseGltfFile(bytes).json;
    expect(nodes.find(({ name }) => name === "box").extras).toEqual({
      owner: "Ada",
      lightmap_page: 0,
      lightmap_uv_set: 1,
    });
    expect([nodes[0].extensions, materials]).toEqual([
      source.json.nodes[0].extensions,
      source.json.materials,
    ]);
    expect((await validateBytes(bytes)).issues.numErrors).toBe(0);
  });

  test("takes its own UV set again, but never one that the level has a use for", async () => {
    await runJson("unwrap", await put("level.glb", flat()), "--out", at("once.glb"));
    expect((await runJson("unwrap", at("once.glb"), "--out", at("twice.glb"))).uvSet).toBe(1);
    const document = await io.read(at("once.glb"));
    for (const node of document.getRoot().listNodes()) node.setExtras({});
    await io.write(at("own.glb"), document);
    expect((await runJson("unwrap", at("own.glb"), "--out", at("third.glb"), "--density", "3")).uvSet).toBe(
      2,
    );
    expect((await trianglesOf(at("third.glb"))).map(({ uvs }) => uvs)).toEqual(
      (await trianglesOf(at("own.glb"))).map(({ uvs }) => uvs),
    );
  });

  test("reads an embedded image in any letter case, and fetches no other", async () => {
    const png = PNG.sync.write(new PNG({ width: 1, height: 1 })).toString("base64");
    const unwrapWith = async (uri: string) => {
      const file = parseGltfFile(await writeGlb(flat()));
      file.json.images = [{ uri }];
      return run(
        "unwrap",
        await put("level.glb", writeGltfFile(file)),
        "--out",
        at("out.glb"),
        "--proxy",
        at("proxy.glb"),
      );
    };
    expect(await unwrapWith(`DATA:image/png;base64,${png}`)).toMatchObject({ code: 0 });
    expect(await unwrapWith("/wall.png")).toEqual(refusal(/is not fetched/));
  });

  test("writes a proxy of one mesh and the lights, in the world's space", async () => {
    const document = await io.read(await put("level.glb", furnishedFlat()));
    const lamp = document.createNode("lamp").setTranslation([0, 1, 0]);
    lamp.setExtension(
      "KHR_lights_punctual",
      document.createExtension(KHRLightsPunctual).createLight().setType("point").setIntensity(5),
    );
    document
      .getRoot()
      .listNodes()
      .find((node) => node.getName() === "box")
      .addChild(lamp);
    await io.write(at("level.glb"), document);
    await runJson("unwrap", at("level.glb"), "--out", at("out.glb"), "--proxy", at("proxy.glb"));
    const bytes = await readFile(at("proxy.glb"));
    expect((await validateBytes(bytes)).issues.numErrors).toBe(0);
    expect(parseGltfFile(bytes).json).toMatchObject({
      nodes: [{ name: "lamp", translation: [2, 2, 1] }, { name: "proxy" }],
      meshes: [{}],
      extensions: { KHR_lights_punctual: { lights: [{ intensity: 5 }] } },
    });
    expect(await trianglesOf(at("proxy.glb"))).toHaveLength(
      (await trianglesOf(at("out.glb"))).filter(({ uvs }) => uvs).length,
    );
  });

  test("says so when a level has nothing to unwrap, or one name is given twice", async () => {
    const roamer = await put("roamer.glb", crate("robot", [0, 0, 0], { extras: { portal_mode: "roaming" } }));
    expect(await run("unwrap", roamer, "--out", at("out.glb"))).toEqual(refusal(/no static mesh/));
    expect(await run("unwrap", roamer, "--out", at("out.glb"), "--proxy", at("out.glb"))).toEqual(
      refusal(/write over/),
    );
  });
});

describe("unmerge", () => {
  /** As a modelling tool might: every vertex split, and the triangles and their corners in another order. */
  async function shuffle(file: string, seed: number, dropped = 0) {
    const [document, random] = [await io.read(file), new Random(seed)];
    for (const primitive of document.getRoot().listMeshes()[0].listPrimitives()) {
      const indices = primitive.getIndices().getArray();
      const order = Array.from({ length: indices.length / 3 - dropped }, (_, i) => [random.next(), i]).sort(
        ([a], [b]) => a - b,
      );
      const corners = order.flatMap(([key, i]) =>
        [0, 1, 2].map((k) => indices[3 * i + ((k + Math.floor(key * 1000)) % 3)]),
      );
      for (const accessor of primitive.listAttributes())
        accessor.setArray(Float32Array.from(corners.flatMap((vertex) => accessor.getElement(vertex, []))));
      primitive.setIndices(null);
    }
    await io.write(file, document);
  }

  test.each([
    ["a furnished flat", furnishedFlat(), 1024],
    [
      "a mirrored level of walls back to back, on several pages",
      randomLevel(3, { size: [2, 1, 2], walls: "back-to-back sheets", placement: "mirrored" }).root,
      256,
    ],
    ["a level 5 km out", randomLevel(4, { size: [2, 1, 2], placement: "5 km out" }).root, 1024],
  ])("a shuffled proxy of %s gives back the same UVs", async (_, level, size) => {
    const file = await put("level.glb", level);
    await runJson(
      "unwrap",
      file,
      "--out",
      at("unwrapped.glb"),
      "--proxy",
      at("proxy.glb"),
      "--size",
      `${size}`,
    );
    await shuffle(at("proxy.glb"), size);
    expect((await runJson("unmerge", file, at("proxy.glb"), "--out", at("unmerged.glb"))).code).toBe(0);
    expect(await trianglesOf(at("unmerged.glb"))).toEqual(await trianglesOf(at("unwrapped.glb")));
  });

  test("names the triangles that have no match, and writes nothing", async () => {
    const file = await put("level.glb", flat());
    await runJson("unwrap", file, "--out", at("unwrapped.glb"), "--proxy", at("proxy.glb"));
    await shuffle(at("proxy.glb"), 1, 2);
    const args = ["unmerge", file, at("proxy.glb"), "--out", at("out.glb")];
    expect(await runJson(...args)).toMatchObject({
      code: 1,
      unmatched: [{ node: "safe", triangles: [10, 11] }],
    });
    expect((await run(...args)).stdout).toContain('"safe", primitive 0, has 2 triangles with no match');
    expect(await run(...args, "--uv-set", "3")).toEqual(refusal(/has no UV set 3/));
    expect(await readdir(at())).not.toContain("out.glb");
  });
});
