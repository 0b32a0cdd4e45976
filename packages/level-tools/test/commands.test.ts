import { link, mkdir, readdir, readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { runCommand } from "@babylon-portals/tools";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { convertStage } from "../../plugin-core/test/support/converted.js";
import { appendGlb } from "../../plugin-core/test/support/levels/append-glb.js";
import { edit, find, group } from "../../plugin-core/test/support/levels/level-node.js";
import { PLANTED_FAULTS } from "../../plugin-core/test/support/levels/planted-faults.js";
import { DOWN_THE_FLAT, flat } from "../../plugin-core/test/support/levels/samples.js";
import { createScene } from "../../plugin-core/test/support/scenes.js";
import { Stage } from "../../plugin-core/test/support/stage.js";
import { at, io, put, refusal, run, runJson } from "./workshop.js";

const QUICK = ["--viewpoints", "12"];

async function load(file: string) {
  const scene = createScene();
  await appendGlb(await readFile(file), scene);
  return convertStage(new Stage(scene.getTransformNodeByName("level")));
}

describe("the command", () => {
  test.each(["", "rooms", "check", "audit", "bake", "unwrap", "unmerge"])(
    "%s --help says how it is used",
    async (name) => {
      expect(await run(...(name ? [name] : []), "--help")).toMatchObject({
        code: 0,
        stdout: expect.stringContaining(`Usage: babylon-portals ${name}`),
      });
    },
  );

  test.each([
    [["chek", "a.glb"], /unknown command 'chek'/],
    [["check"], /missing required argument/],
    [["bake", "a.glb"], /--out/],
    [["audit", "a.glb", "--seed", "many"], /must be a whole number/],
    [["check", "no such level.glb"], /no such level.glb: there is no such file/],
  ])("refuses %j in one line", async (args, reason) => {
    expect(await run(...args)).toEqual(refusal(reason));
  });

  test("shows progress on a terminal, and nowhere else", async () => {
    const file = await put("flat.glb", flat());
    let shown = "";
    await runCommand(["audit", file, ...QUICK], {
      stdout: { write() {} },
      stderr: { isTTY: true, write: (text) => (shown += text) },
    });
    expect(shown).toContain("Auditing 100%");
    expect((await run("audit", file, ...QUICK)).stderr).toBe("");
  });
});

describe("check", () => {
  test("prints the room graph", async () => {
    const file = await put("flat.glb", flat());
    expect(await run("check", file)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("room_kitchen → room_hall, room_study\n"),
    });
    expect(await runJson("check", file)).toMatchObject({
      rooms: [{ name: "hall" }, { name: "kitchen" }, { name: "study" }],
      portals: [
        { from: "room_hall", to: "room_kitchen" },
        { from: "room_kitchen", to: "room_study" },
      ],
      diagnostics: [],
    });
  });

  test("exits with 0 for a warning and 1 for an error", async () => {
    const warned = await put("a.glb", edit(flat(), { portal_study: { name: "portal_attic" } }));
    expect(await runJson("check", warned)).toMatchObject({
      code: 0,
      diagnostics: [{ code: "link-not-found", node: "portal_attic" }],
    });
    const flattened = await put("b.glb", group("level", [find(flat(), "coat")]));
    expect(await runJson("check", flattened)).toMatchObject({
      code: 1,
      diagnostics: [{ code: "no-rooms", severity: "error" }],
    });
  });
});

describe("audit", () => {
  test("passes the demo's level", async () => {
    const manor = fileURLToPath(new URL("../../demo-app/public/manor.glb", import.meta.url));
    expect(await runJson("audit", manor, "--viewpoints", "2")).toMatchObject({
      code: 0,
      leaks: [],
      skippedRooms: [],
      viewpointCount: 192,
    });
  }, 240_000);

  test.each(Object.entries(PLANTED_FAULTS))("names the cause of %s", async (_, { level, cause }) => {
    expect(await runJson("audit", await put("level.glb", level()), ...QUICK)).toMatchObject({
      code: 1,
      leaks: [{ cause }],
    });
  });

  test("writes a page with a picture and a plan, in which names stay text, as they do on the terminal", async () => {
    const name = `room_</title><script>alert("&")</script>\n\u001b[2J`;
    const file = await put(
      "<b>.glb",
      edit(PLANTED_FAULTS["a window with no portal"].level(), { room_hall: { name } }),
    );
    const { code, stdout } = await run("audit", file, "--report", at("report.html"), ...QUICK);
    expect([code, stdout.includes("\u001b")]).toEqual([1, false]);
    expect(stdout).toContain("</script>\\u000a\\u001b[2J");
    const page = await readFile(at("report.html"), "utf8");
    expect(page).toMatch(/<section id="leak-1">.*<img [^>]*src="data:image\/png;base64,.*<svg/s);
    expect(page).toContain("&#60;script&#62;alert(&#34;&#38;&#34;)");
    expect(page).not.toMatch(/<script|<b>|https?:/);
  });
});

describe("bake", () => {
  test("saves a PVS and occluders that a game takes in, and that a changed level ignores", async () => {
    expect(await runJson("bake", await put("flat.glb", flat()), "--out", at("baked.glb"))).toMatchObject({
      code: 0,
      pvs: { rooms: 3 },
    });
    const { manager, diagnostics, stage } = await load(at("baked.glb"));
    const shares = [];
    await manager.pvs.buildAsync({ onProgress: (share) => shares.push(share) });
    expect([diagnostics, shares, manager.bakedOccluderCount]).toEqual([[], [1], 23]);
    expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);

    const file = parseGltfFile(await readFile(at("baked.glb")));
    const node = (name) => file.json.nodes.find((each) => each.name === name);
    node("portal_study").translation = [0, 0, 1];
    node("coat").mesh = node("hall east").mesh;
    const stale = await put("stale.glb", writeGltfFile(file));
    const codesOf = ({ diagnostics }) =>
      diagnostics.filter(({ severity }) => severity !== "info").map(({ code }) => code);
    expect(codesOf(await runJson("check", stale))).toEqual(["baked-data-ignored", "baked-data-ignored"]);
    expect(codesOf(await runJson("bake", stale, "--out", stale, "--overwrite"))).toEqual([]);
    expect(codesOf(await runJson("check", stale))).toEqual([]);
  });

  test("with --merge writes merged rooms that still cull and occlude", async () => {
    const { draws } = await runJson(
      "bake",
      await put("flat.glb", flat()),
      "--merge",
      "--out",
      at("merged.glb"),
    );
    expect(draws).toEqual({ before: 23, after: 3 });
    expect((await validateBytes(await readFile(at("merged.glb")))).issues.numErrors).toBe(0);
    const { manager, diagnostics, stage } = await load(at("merged.glb"));
    expect([diagnostics, manager.portals.length, manager.bakedOccluderCount]).toEqual([[], 2, 3]);
    expect(
      stage
        .look([3, 1.5, 3], [0, 1.5, 3])
        .drawn()
        .filter((name) => name.includes("merged")),
    ).toHaveLength(1);
  });

  test("never writes over its input unless asked, by any name, and leaves no draft", async () => {
    const file = await put("flat.glb", flat());
    const before = await readFile(file);
    await link(file, at("same.glb"));
    for (const out of [file, at("same.glb")])
      expect(await run("bake", file, "--out", out)).toEqual(refusal(/--overwrite/));
    expect(await run("audit", file, "--report", file)).toEqual(refusal(/write over/));
    expect(await run("bake", file, "--out", at("nowhere/out.glb"))).toEqual(
      refusal(/no such file or folder/),
    );
    expect(await run("bake", file, "--out", at("out.fbx"))).toEqual(refusal(/must end in/));
    expect(before.equals(await readFile(file))).toBe(true);
    expect((await run("bake", file, "--out", file, "--overwrite")).code).toBe(0);
    expect([before.equals(await readFile(file)), (await readdir(at())).sort()]).toEqual([
      false,
      ["flat.glb", "same.glb"],
    ]);
  });

  test.each(["other folder/out.gltf", "other folder/out.glb"])(
    "a .gltf's outside files are still found from %s",
    async (out) => {
      await io.write(at("my level.gltf"), await io.read(await put("flat.glb", flat())));
      await mkdir(at("other folder"));
      expect((await run("bake", at("my level.gltf"), "--out", at(out))).code).toBe(0);
      expect(await runJson("check", at(out))).toEqual(await runJson("check", at("flat.glb")));
      expect((await io.read(at(out))).getRoot().listMeshes().length).toBeGreaterThan(20);
    },
  );
});
