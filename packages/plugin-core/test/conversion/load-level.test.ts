import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { loadLevel } from "@babylon-portals/core/loader";
import { expect, test } from "@jest/globals";
import { edit } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";
import { Stage } from "../support/stage.js";

// Nothing here imports Babylon's glTF loader, so these tests also show that the entry brings what it needs.

const file = await writeGlb(edit(flat(), { portal_study: { extras: { portal_margin: 0.5 } } }), {
  quantised: true,
});

async function withServer(use: (origin: string) => Promise<void>): Promise<void> {
  const server = createServer((request, response) => {
    if (request.url?.startsWith("/flat.glb"))
      response.writeHead(200, { "content-length": file.length }).end(file);
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

function insideLargerBuffer(): Uint8Array {
  const padded = new Uint8Array(file.length + 16);
  padded.set(file, 8);
  return padded.subarray(8, 8 + file.length);
}

test.each([
  ["a typed array", () => file.slice()],
  ["a view of part of a buffer", insideLargerBuffer],
  ["an ArrayBuffer", () => file.slice().buffer],
  ["a Blob", () => new Blob([file.slice()])],
])("loads %s, converts it and keeps its bytes", async (_, source) => {
  const scene = createScene();
  const { manager, report, bytes } = await loadLevel(source(), scene);
  expect(report.diagnostics).toEqual([]);
  expect(manager.portals.map(({ margin }) => margin)).toContain(0.5);
  expect(Buffer.from(bytes).equals(file)).toBe(true);

  const stage = new Stage(scene.getTransformNodeByName("level")!).look(...DOWN_THE_FLAT);
  expect(stage.drawn()).toContain("desk");
  expect(stage.drawn()).not.toContain("stove");
});

test("loads a URL, with progress that never runs backwards within a stage and ends at 1", () =>
  withServer(async (origin) => {
    const events: { stage: string; fraction: number }[] = [];
    const { manager } = await loadLevel(`${origin}/flat.glb?v=2`, createScene(), {
      onProgress: (event) => events.push({ ...event }),
    });
    expect(manager.rooms).toHaveLength(3);
    const stages = new Set(events.map(({ stage }) => stage));
    expect(stages.size).toBeGreaterThan(1);
    for (const stage of stages) {
      const fractions = events.filter((event) => event.stage === stage).map(({ fraction }) => fraction);
      expect(fractions.filter((value) => value >= 0 && value <= 1).sort((a, b) => a - b)).toEqual(fractions);
    }
    expect(events.at(-1)?.fraction).toBe(1);
  }));

test("a missing file is refused with its status", () =>
  withServer(async (origin) => {
    await expect(loadLevel(`${origin}/absent.glb`, createScene())).rejects.toThrow(/404/);
  }));

test.each([
  ["text", () => new TextEncoder().encode("<html>not a level</html>")],
  ["half a file", () => file.slice(0, file.length / 2)],
  ["no bytes", () => new Uint8Array()],
])("%s is refused, and the scene is left as it was", async (_, source) => {
  const scene = createScene();
  const hook = scene.getActiveMeshCandidates;
  await expect(loadLevel(source(), scene)).rejects.toThrow();
  expect(scene.meshes).toHaveLength(0);
  expect(scene.getActiveMeshCandidates).toBe(hook);
});

test("passes its options on to the manager", async () => {
  const scene = createScene();
  await loadLevel(file, scene, { portalDepthLimit: 1 });
  const drawn = new Stage(scene.getTransformNodeByName("level")!).look(...DOWN_THE_FLAT).drawn();
  expect(drawn).toContain("table");
  expect(drawn).not.toContain("desk");
});

test("dispose removes the level and the hook", async () => {
  const scene = createScene();
  const hook = scene.getActiveMeshCandidates;
  const level = await loadLevel(file, scene);
  expect(scene.meshes).toHaveLength(level.container.meshes.length);
  level.dispose();
  expect([scene.meshes.length, scene.transformNodes.length]).toEqual([0, 0]);
  expect(scene.getActiveMeshCandidates).toBe(hook);
});
