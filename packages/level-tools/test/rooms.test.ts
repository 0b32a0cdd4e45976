import { readdir, readFile } from "node:fs/promises";
import { runCommand } from "@babylon-portals/tools";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { box } from "../../plugin-core/test/support/levels/boxes.js";
import { add, edit, group, mesh } from "../../plugin-core/test/support/levels/level-node.js";
import { walls } from "../../plugin-core/test/support/levels/room-kit.js";
import { cuboid } from "../../plugin-core/test/support/levels/shapes.js";
import { unnamedHouse } from "../../plugin-core/test/support/levels/unnamed-house.js";
import { at, put, refusal, run, runJson } from "./workshop.js";

const argsFor = async (level, flags) => [
  "rooms",
  await put("in.glb", level),
  "--out",
  at("out.glb"),
  ...flags,
];
const find = async (level, ...flags) => runJson(...(await argsFor(level, flags)));
const print = async (level, ...flags) => run(...(await argsFor(level, flags)));
/** In whole square metres, as the doorway and the recess of the window add a half. */
const areasOf = ({ rooms }) =>
  rooms
    .flatMap(({ floorArea }) => (floorArea === null ? [] : Math.floor(floorArea + 0.01)))
    .sort((a, b) => a - b);
const withSpace = (name) =>
  add(unnamedHouse(), "level", mesh(name, cuboid(box([10.25, 0, 0], [14.25, 3, 4]))));

/** A room of 4 m by 4 m, with a slit of 1 m by 1 cm in its west wall. */
const cracked = (x, z) =>
  walls(`cell ${x} ${z}`, [box([x, 0, z], [x + 4, 3, z + 4])], {
    openings: [box([x, 1, z + 1], [x, 1.01, z + 2])],
  });

describe("rooms", () => {
  test("writes a valid file that check, audit and bake accept", async () => {
    const found = await find(unnamedHouse());
    expect(found).toMatchObject({ code: 0, unitsPerMetre: 1, diagnostics: [] });
    expect(areasOf(found)).toEqual([16, 56]);
    expect(found.portals).toHaveLength(2);
    expect((await validateBytes(await readFile(at("out.glb")))).issues.numErrors).toBe(0);

    const names = ({ rooms }) => rooms.map(({ node }) => node).sort();
    const checked = await runJson("check", at("out.glb"));
    expect([names(checked), checked.portals.length, checked.diagnostics]).toEqual([names(found), 2, []]);
    expect(await runJson("bake", at("out.glb"), "--out", at("baked.glb"))).toMatchObject({
      code: 0,
      pvs: { rooms: 3 },
    });
    expect(await runJson("audit", at("baked.glb"), "--viewpoints", "6")).toMatchObject({
      code: 0,
      leaks: [],
      skippedRooms: [],
      borrowedMeshes: [],
      diagnostics: [],
    });
  });

  test("replaces the rooms that it found before, and drops their PVS", async () => {
    await find(unnamedHouse());
    await run("bake", at("out.glb"), "--out", at("baked.glb"));
    const again = await runJson("rooms", at("baked.glb"), "--out", at("again.glb"), "--min-room-area", "20");
    expect(areasOf(again)).toHaveLength(1);
    expect(await runJson("check", at("again.glb"))).toMatchObject({ rooms: { length: 2 }, diagnostics: [] });
  });

  test("prints the scale and the storeys, and shows progress on a terminal", async () => {
    let [printed, shown] = ["", ""];
    await runCommand(await argsFor(unnamedHouse(), []), {
      stdout: { write: (text) => (printed += text) },
      stderr: { isTTY: true, write: (text) => (shown += text) },
    });
    expect(printed).toMatch(
      /Scale: 1 unit to the metre, inferred.*\nStorey 1: 2 rooms, 7[23] m², 2 closed: storey1_/,
    );
    expect(shown).toContain("Finding rooms 100%");
  });

  test("says where rooms are open, in a few lines however many they are", async () => {
    const cells = Array.from({ length: 30 }, (_, i) => cracked(5 * (i % 6), 5 * Math.floor(i / 6)));
    const { code, stdout } = await print(group("level", cells.flat()));
    expect(code).toBe(0);
    expect(stdout).toMatch(/storey1_\w+: 1 gap, 1 × 0\.011 m at \(\d+, 1(\.01)?, \d+\.5\)/);
    // Each of the 30 has a slit, and eight are listed.
    expect(stdout).toContain("  and 22 more\n");
    expect(stdout.split("\n").length).toBeLessThan(20);
  });

  test("infers centimetres, or takes the scale that it is given", async () => {
    const large = () => edit(unnamedHouse(), { level: { scaling: [100, 100, 100] } });
    const inferred = await find(large());
    expect([inferred.unitsPerMetre, areasOf(inferred)]).toEqual([100, [16, 56]]);
    expect((await print(large(), "--units-per-metre", "80")).stdout).toContain(
      "80 units to the metre, as given",
    );
  });

  test("joins rooms across an opening that is wider than a door", async () => {
    const options = { openings: [box([4, 0, 0.5], [4, 2.5, 3.5])] };
    const pair = () =>
      group(
        "level",
        [0, 4].flatMap((x) => walls(`half ${x}`, [box([x, 0, 0], [x + 4, 3, 4])], options)),
      );
    expect(areasOf(await find(pair()))).toEqual([16, 16]);
    expect(areasOf(await find(pair(), "--max-door-width", "2"))).toEqual([32]);
  });

  test("takes shapes and names from the nodes that a pattern matches", async () => {
    const { rooms } = await find(withSpace("Space (study)"), "--room-shapes", "space (*");
    expect(areasOf({ rooms: rooms.filter(({ name }) => name === "Space (study)") })).toEqual([16]);
  });

  test("gives a model with no rooms a message and occluders, unless those are left out", async () => {
    const rock = () => group("level", [mesh("rock", cuboid(box([0, 0, 0], [3, 2, 3])))]);
    const { code, stdout } = await print(rock(), "--report", at("plan.html"));
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/No rooms were found.*Baked 6 occluding faces/s),
    ]);
    expect(await readFile(at("plan.html"), "utf8")).toContain("No rooms were found");
    expect(await runJson("check", at("out.glb"))).toMatchObject({ code: 0, rooms: [] });

    await run("rooms", at("out.glb"), "--out", at("bare.glb"), "--no-occluders");
    expect(await runJson("check", at("bare.glb"))).toMatchObject({ diagnostics: [{ code: "no-rooms" }] });
  });

  test.each([
    [() => ["--units-per-metre", "0"], /must be a number from/],
    [() => ["--max-door-width", "wide"], /must be a number from/],
    [() => ["--min-room-area", "-1"], /must be a number from/],
    [() => ["--room-shapes", "Space*"], /"Space\*" matches no node/],
    [() => ["--out", at("in.glb")], /--overwrite/],
    [() => ["--out", at("out.obj")], /must end in .glb or .gltf/],
    [() => ["--report", at("in.glb")], /would write over/],
    [() => ["--report", at("out.glb")], /would write over/],
  ])("refuses bad flags, and writes nothing: %#", async (flags, reason) => {
    expect(await print(unnamedHouse(), ...flags())).toEqual(refusal(reason));
    expect(await readdir(at())).toEqual(["in.glb"]);
  });
});

describe("the plan", () => {
  const pageOf = async (level, ...flags) => {
    await find(level, "--report", at("plan.html"), ...flags);
    return readFile(at("plan.html"), "utf8").then((page) => page.slice(page.indexOf("<main>")));
  };
  const countOf = (page, kind) => page.split(`class="${kind}"`).length - 1;

  test("has each storey, with its rooms, doors, windows and gaps", async () => {
    const attic = group("attic", cracked(0, 0), { position: [0, 4, 0] });
    const [ground, upper] = (await pageOf(add(unnamedHouse(), "level", attic))).split("<section").slice(1);
    const counts = (plan) =>
      ["room closed", "room open", "door", "window", "gap"].map((kind) => countOf(plan, kind));
    expect(counts(ground)).toEqual([2, 0, 1, 1, 0]);
    expect(counts(upper)).toEqual([0, 1, 0, 0, 1]);
  });

  test("draws an L as an L", async () => {
    const paths = Array.from(
      (await pageOf(unnamedHouse())).matchAll(/class="floor" d="([^"]*)"/g),
      ([, d]) => d,
    );
    const areaOf = (polygon) => {
      const spots = polygon.split(" ").map((spot) => spot.split(",").map(Number));
      return spots.reduce((sum, [x, y], i) => sum + spots.at(i - 1)[0] * y - spots.at(i - 1)[1] * x, 0);
    };
    const [lounge, study] = paths.map((d) => d.match(/[^Mz]+/g).reduce((sum, each) => sum + areaOf(each), 0));
    // The L's hull would give 68 m². The doorway and the window's recess add up to half a square metre.
    expect(Math.abs(lounge / study - 56 / 16)).toBeLessThan(0.15);
  });

  test("keeps names as text, and asks for no other file", async () => {
    const name = `<script>alert("&")<script>\u001b[2J`;
    const { stdout } = await print(withSpace(name), "--room-shapes", "<script*", "--report", at("plan.html"));
    const page = await readFile(at("plan.html"), "utf8");
    expect(page).toContain("&#60;script&#62;alert(");
    expect(page).not.toMatch(/<script|https?:|src=|url\(/);
    expect(stdout).not.toContain("\u001b");
  });
});
