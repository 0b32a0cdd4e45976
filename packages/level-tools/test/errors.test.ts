import { chmod, mkdir, readdir } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { runCommand } from "@babylon-portals/tools";
import { expect, test } from "@jest/globals";
import { edit } from "../../plugin-core/test/support/levels/level-node.js";
import { flat } from "../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";
import { at, io, put, refusal, run, runJson } from "./workshop.js";

const LFS_POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 9000\n`;

test.each([
  ["a Git LFS pointer", LFS_POINTER, /level.bin: it is a Git LFS pointer/],
  ["gzipped", gzipSync(new Uint8Array(9000)), /compressed with gzip/],
])("a buffer that is %s is named as one", async (_, content, reason) => {
  await io.write(at("level.gltf"), await io.readBinary(await writeGlb(flat())));
  await put("level.bin", content);
  expect(await run("check", at("level.gltf"))).toEqual(refusal(reason));
});

/** Root may write anywhere, so it becomes nobody meanwhile. */
async function asOrdinaryUser<T>(work: () => Promise<T>): Promise<T> {
  const isRoot = process.geteuid?.() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    return await work();
  } finally {
    if (isRoot) process.seteuid(0);
  }
}

test.each([
  ["bake", "--out"],
  ["rooms", "--out"],
  ["unwrap", "--out"],
  ["audit", "--report"],
])("%s finds that %s cannot be written before it loads the level", async (command, flag) => {
  const file = await put("level.glb", flat());
  // This loads the command, which the other user may not be allowed to read.
  await run(command, file, flag, at("nowhere/out.glb"));
  await chmod(at(), 0o755);
  await mkdir(at("locked"), 0o555);
  for (const [out, reason] of [
    [at("locked/out.glb"), "permission is denied"],
    [at(`${"long".repeat(80)}.glb`), "its name is too long"],
  ]) {
    let shown = "";
    const stderr = { isTTY: true, write: (text) => (shown += text) };
    const code = await asOrdinaryUser(() =>
      runCommand([command, file, flag, out], { stdout: stderr, stderr }),
    );
    expect([code, shown]).toEqual([2, `babylon-portals: ${out}: ${reason}\n`]);
  }
  expect((await readdir(at())).sort()).toEqual(["level.glb", "locked"]);
});

test.each(["", "plans/"])("rooms writes nothing if its report is to be %j", async (name) => {
  const file = await put("level.glb", flat());
  const report = name && `${at()}/${name}`;
  expect(await run("rooms", file, "-o", at("out.glb"), "--report", report)).toEqual(
    refusal(/not the name of a file/),
  );
  expect(await readdir(at())).toEqual(["level.glb"]);
});

test("--json escapes control characters, and still holds the same names", async () => {
  const name = "room_a\u001b\u007f\u009b\u2028\u202e";
  const file = await put("level.glb", edit(flat(), { room_hall: { name } }));
  expect((await run("check", file, "--json")).stdout).toMatch(/^[ -~\n]*$/);
  expect((await runJson("check", file)).rooms[0].node).toBe(name);
});

test("a setting on mesh data is pointed at", async () => {
  const document = await io.readBinary(await writeGlb(flat()));
  const portal = document
    .getRoot()
    .listNodes()
    .find((node) => node.getName() === "portal_study");
  portal.getMesh().setExtras({ two_way: 0 });
  expect(
    (await runJson("check", await put("level.glb", await io.writeBinary(document)))).diagnostics,
  ).toMatchObject([
    {
      code: "near-miss",
      severity: "warning",
      message: expect.stringMatching(/mesh data of "portal_study".*"two_way"/),
    },
  ]);
});
