import { mergeRooms, mergeRoomsAsync, RoomManager, setPortalMode, splitMeshes } from "@babylon-portals/core";
import { RoomCuller } from "@babylon-portals/core/lean";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { describe, expect, test } from "@jest/globals";
import { aim, createCamera } from "../support/cameras.js";
import { box, boxAround, type Point } from "../support/levels/boxes.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { add, group, mesh } from "../support/levels/level-node.js";
import { opening, portal, room } from "../support/levels/room-kit.js";
import { cuboid, join, rectangle } from "../support/levels/shapes.js";
import { triangleCountOf } from "../support/oracle/draw-recorder.js";
import { meshesWithLostTriangles } from "../support/oracle/lost-triangles.js";
import { stageLevel } from "../support/stage.js";
import { boxBatch, joinMeshes } from "./joining.js";
import { WatchedStage } from "./watched-stage.js";

const ROOM_COUNT = 6;
/** Twelve in each room. Neighbours in this list are in different rooms, so the visible triangles are scattered. */
const PLACES = Array.from({ length: 12 * ROOM_COUNT }, (_, i): Point => {
  const [x, y, z] = middleOf(i % ROOM_COUNT, 1);
  const spot = Math.floor(i / ROOM_COUNT);
  return [x + 1 + (spot % 2) * 0.5, y + (spot % 3) * 0.4, z - 1.5 + spot * 0.25];
});
const ALL = PLACES.length * 12;
const ONE_ROOM = ALL / ROOM_COUNT;
const boxesAt = (places: Point[]) => join(places.map((place) => cuboid(boxAround(place, 0.2))));

/** A corridor with one mesh of boxes in all its rooms, seen from the first. */
async function corridorWithBoxes() {
  const stage = stageLevel(add(zigzag(ROOM_COUNT), "level", mesh("boxes", boxesAt(PLACES))));
  const watched = new WatchedStage(stage.look(...eastFrom(0)));
  const manager = new RoomManager(stage.scene);
  await watched.whenReady();
  return { stage, watched, manager, scene: stage.scene, boxes: stage.mesh("boxes") as Mesh };
}

async function splitCorridor() {
  const made = await corridorWithBoxes();
  return { ...made, split: await splitMeshes(made.manager) };
}

describe("a split mesh", () => {
  test("is culled by rooms, and drawn in one call with its triangles in their order", async () => {
    const { watched, manager, boxes, split, scene } = await splitCorridor();
    expect([manager.rooms.length, split.meshes.map(({ name }) => name), split.skipped]).toEqual([
      6,
      ["boxes"],
      [],
    ]);
    const draws = watched.draws(boxes);
    expect(draws).toHaveLength(1);
    expect(triangleCountOf(draws)).toBeLessThanOrEqual(2 * ONE_ROOM);
    const boxNumbers = draws[0].indices.map((index) => Math.floor(index / 24));
    expect(boxNumbers).toEqual(boxNumbers.toSorted((a, b) => b - a));
    expect(watched.triangles() * 3).toBe(scene.getActiveIndices());
    expect(watched.lost()).toEqual([]);
  });

  test("is missed by the oracle when some of its triangles are not drawn", async () => {
    const { watched, stage, boxes } = await splitCorridor();
    const halved = watched
      .draws()
      .map((draw) => (draw.mesh === boxes ? { ...draw, indices: draw.indices.slice(72) } : draw));
    expect(meshesWithLostTriangles(stage.camera, halved)).toEqual(["boxes"]);
  });

  test("keeps its geometry, sub-meshes and picking, and adds no node", async () => {
    const { manager, watched, scene, boxes } = await corridorWithBoxes();
    const ray = new Ray(new Vector3(...PLACES[5]).addInPlaceFromFloats(0, 0.15, 0), Vector3.Down());
    const state = () => {
      const { pickedMesh, faceId } = scene.pickWithRay(ray)!;
      const counts = [scene.getNodes().length, boxes.subMeshes.length, boxes.geometry!.uniqueId];
      return [pickedMesh?.name, faceId, counts, Array.from(boxes.getIndices()!)];
    };
    const before = state();
    await splitMeshes(manager);
    watched.draws();
    expect(state()).toEqual(before);
    expect(before[0]).toBe("boxes");
  });

  test("uploads nothing while two cameras stand still, and each draws its own parts", async () => {
    const { watched, scene, stage, boxes } = await splitCorridor();
    const other = createCamera(scene);
    aim(other, stage.toWorld(middleOf(4)), stage.toWorld(middleOf(5)));
    scene.activeCameras = [stage.camera, other];
    const draws = watched.recorder.frame().filter((draw) => draw.mesh === boxes);
    const { uploads } = watched.recorder;
    expect(
      watched.recorder
        .frame()
        .filter((draw) => draw.mesh === boxes)
        .map(({ indices }) => indices),
    ).toEqual(draws.map(({ indices }) => indices));
    expect([uploads, watched.recorder.uploads]).toEqual([2, 2]);
    const roomsOf = ({ indices }) => new Set(indices.map((index) => Math.floor(index / 24) % ROOM_COUNT));
    expect(draws.map((draw) => [roomsOf(draw).has(0), roomsOf(draw).has(4)])).toEqual([
      [true, false],
      [false, true],
    ]);
  });

  test("is drawn whole in a render target", async () => {
    const { watched, scene, boxes } = await splitCorridor();
    const target = new RenderTargetTexture("target", 16, scene);
    target.renderList = [boxes];
    scene.customRenderTargets.push(target);
    await watched.whenReady();
    const draws = watched.recorder.frame().filter(({ renderPassId }) => renderPassId === target.renderPassId);
    expect(triangleCountOf(draws)).toBe(ALL);
  });

  test("draws each sub-mesh by parts", async () => {
    const { manager, watched, scene, boxes } = await corridorWithBoxes();
    const material = (boxes.material = new MultiMaterial("two", scene));
    material.subMaterials = [new StandardMaterial("a", scene), new StandardMaterial("b", scene)];
    boxes.releaseSubMeshes();
    for (const half of [0, 1]) SubMesh.CreateFromIndices(half, half * ALL * 1.5, ALL * 1.5, boxes);
    await watched.whenReady();
    await splitMeshes(manager);
    expect(watched.draws(boxes)).toHaveLength(2);
    expect(watched.triangles(boxes)).toBeLessThan(ALL / 2);
    expect(watched.lost()).toEqual([]);
  });

  test("needs no indices", async () => {
    const { manager, watched, boxes } = await corridorWithBoxes();
    boxes.convertToUnIndexedMesh();
    await splitMeshes(manager);
    expect(watched.triangles(boxes)).toBeLessThan(ALL / 2);
    expect(watched.lost()).toEqual([]);
  });

  test("is drawn by a few ranges, with no upload, when very many triangles are in view", async () => {
    const { manager, watched, stage } = await corridorWithBoxes();
    const places = Array.from({ length: 14_000 }, (_, i): Point => [
      Math.floor(i / 200) % 2 ? 1 : 5,
      1,
      2 + i / 7000,
    ]);
    const shape = join(places.map((place) => cuboid(boxAround(place, 0.01))));
    const dense = stage.add("room_r0", mesh("dense", shape)) as Mesh;
    const { uploads } = watched.recorder;
    await watched.whenReady();
    await splitMeshes(manager, { predicate: (each) => each === dense });
    const draws = watched.draws(dense);
    const drawn = new Set(draws.flatMap(({ indices }) => indices));
    expect(places.filter(([x], i) => x === 5 && !drawn.has(i * 24))).toEqual([]);
    expect(draws.length).toBeLessThanOrEqual(16);
    expect(watched.recorder.uploads).toBe(uploads);
  });

  test("follows the mesh when it moves, and leaves a clone whole", async () => {
    const { watched, boxes } = await splitCorridor();
    watched.draws();
    boxes.position.x = -12;
    expect(watched.lost()).toEqual([]);
    const clone = boxes.clone("clone");
    await watched.whenReady();
    expect(watched.triangles(clone)).toBe(ALL);
  });

  test("is split again when it comes back to the scene", async () => {
    const { watched, scene, boxes } = await splitCorridor();
    scene.removeMesh(boxes);
    expect(watched.triangles(boxes)).toBe(0);
    scene.addMesh(boxes);
    expect(watched.lost()).toEqual([]);
    expect(watched.triangles(boxes)).toBeLessThan(ALL);
  });

  test("makes its buffers again after a lost context", async () => {
    const { watched, scene, boxes } = await splitCorridor();
    const [before, { uploads }] = [watched.triangles(boxes), watched.recorder];
    scene.getEngine().onContextLostObservable.notifyObservers(scene.getEngine());
    boxes.geometry!._rebuild();
    scene.getEngine().onContextRestoredObservable.notifyObservers(scene.getEngine());
    expect(watched.triangles(boxes)).toBe(before);
    // One upload is Babylon's own.
    expect(watched.recorder.uploads).toBe(uploads + 2);
  });

  type Made = Awaited<ReturnType<typeof splitCorridor>>;
  test.each<[string, (made: Made) => unknown]>([
    ["undo", ({ split }) => split.undo()],
    ["clearing the manager", ({ manager }) => manager.clear()],
    ["disposing the manager", ({ manager }) => manager.dispose()],
    ["switching culling off", ({ manager }) => (manager.active = false)],
    ["the mode ignore", ({ boxes }) => setPortalMode(boxes, "ignore")],
    ["new indices", ({ boxes }) => boxes.setIndices(Array.from(boxes.getIndices()!).reverse())],
    ["new positions", ({ boxes }) => boxes.bakeTransformIntoVertices(Matrix.Translation(-6, 0, 0))],
    ["other sub-meshes", ({ boxes }) => boxes.subdivide(2)],
    ["an observer of its drawing", ({ boxes }) => boxes.onBeforeDrawObservable.add(() => {})],
  ])("is drawn whole after %s", async (_, change) => {
    const made = await splitCorridor();
    expect(made.watched.triangles(made.boxes)).toBeLessThan(ALL);
    change(made);
    await made.watched.whenReady();
    expect(made.watched.triangles(made.boxes)).toBe(ALL);
  });

  test("has the properties that it had before, after undo", async () => {
    const { manager, boxes } = await corridorWithBoxes();
    const before = Object.getOwnPropertyNames(boxes);
    const split = await splitMeshes(manager);
    split.undo();
    split.undo();
    expect(Object.getOwnPropertyNames(boxes)).toEqual(before);
  });
});

describe("thin instances", () => {
  async function splitBatch() {
    const made = await corridorWithBoxes();
    made.boxes.dispose();
    const batch = boxBatch(
      "batch",
      made.scene,
      PLACES.map((place) => new Vector3(...place)),
    );
    await made.watched.whenReady();
    await splitMeshes(made.manager);
    return { ...made, batch };
  }

  test("are culled by rooms, and drawn in one call", async () => {
    const { watched, batch } = await splitBatch();
    expect(watched.draws(batch)).toHaveLength(1);
    expect(watched.triangles(batch)).toBeLessThanOrEqual(2 * ONE_ROOM);
    expect([watched.lost(), batch.thinInstanceCount]).toEqual([[], PLACES.length]);
  });

  test("are all drawn after a change, until they are split again", async () => {
    const { watched, batch, manager } = await splitBatch();
    watched.draws();
    batch.thinInstanceAllowAutomaticStaticBufferRecreation = true;
    batch.thinInstanceSetMatrixAt(5, Matrix.Translation(5, 2, 3));
    expect(watched.triangles(batch)).toBe(ALL);
    expect((await splitMeshes(manager)).meshes).toHaveLength(1);
    expect(watched.triangles(batch)).toBeLessThan(ALL / 2);
    expect(watched.lost()).toEqual([]);
    batch.thinInstanceCount = 10;
    expect(watched.triangles(batch)).toBe(120);
  });
});

describe("splitMeshes", () => {
  test("takes a RoomCuller", async () => {
    const { manager, scene, watched, boxes } = await corridorWithBoxes();
    manager.dispose();
    await splitMeshes(new RoomCuller(scene));
    expect(watched.triangles(boxes)).toBeLessThanOrEqual(2 * ONE_ROOM);
    expect(watched.lost()).toEqual([]);
  });

  test("keeps occluders from backing off until it is undone", async () => {
    const { manager: unused, scene, stage } = await corridorWithBoxes();
    unused.dispose();
    for (const marker of scene.meshes.filter(({ name }) => name.startsWith("portal_"))) marker.dispose();
    joinMeshes("all", [...scene.meshes]);
    const manager = new RoomManager(scene, { naming: () => null, logDiagnostics: false });
    await manager.bakeOccluders();
    const pauses = () =>
      Array.from({ length: 600 }).some((_, frame) => {
        stage.look([1 + (frame % 7) / 10, 1.5, 3], middleOf(1)).scene.render();
        return manager.stats.occludersDrawn === 0;
      });
    expect(pauses()).toBe(true);
    const split = await splitMeshes(manager);
    expect(pauses()).toBe(false);
    split.undo();
    expect(pauses()).toBe(true);
  });

  test("leaves alone what is split already, or is refused by the predicate", async () => {
    const { manager } = await corridorWithBoxes();
    expect((await splitMeshes(manager, { predicate: () => false })).meshes).toEqual([]);
    const both = await Promise.all([splitMeshes(manager), splitMeshes(manager)]);
    expect(both.map(({ meshes }) => meshes.length)).toEqual([1, 0]);
  });

  test.each<[string, (boxes: Mesh) => unknown]>([
    ["its buffers are updatable", (boxes) => boxes.markVerticesDataAsUpdatable("position")],
    ["it has levels of detail", (boxes) => boxes.addLODLevel(100, null)],
    [
      "it does not draw filled triangles",
      (boxes) => (boxes.material = Object.assign(new StandardMaterial("wire"), { wireframe: true })),
    ],
    [
      "its vertices cannot be read, or are not finite",
      (boxes) => boxes.setIndices([...boxes.getIndices()!, 0, 1, 60_000]),
    ],
  ])("skips a mesh because %s", async (reason, change) => {
    const { manager, boxes } = await corridorWithBoxes();
    change(boxes);
    const { meshes, skipped } = await splitMeshes(manager);
    expect([meshes.length, skipped.map((each) => [each.mesh.name, each.reason])]).toEqual([
      0,
      [["boxes", reason]],
    ]);
  });

  test("reports progress, and changes nothing if it is aborted", async () => {
    const { manager, watched, boxes } = await corridorWithBoxes();
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error("Stopped."));
    await expect(splitMeshes(manager, { onProgress, signal: controller.signal })).rejects.toThrow("Stopped.");
    expect(watched.triangles(boxes)).toBe(ALL);
  });

  test("rejects if the level is cleared meanwhile", async () => {
    const { manager } = await corridorWithBoxes();
    await expect(splitMeshes(manager, { onProgress: () => manager.clear() })).rejects.toThrow(/cleared/);
  });

  test("rejects bad input", async () => {
    const { manager, scene } = await corridorWithBoxes();
    for (const trianglesPerPart of [0, -1, NaN])
      await expect(splitMeshes(manager, { trianglesPerPart })).rejects.toThrow(/trianglesPerPart/);
    await expect(splitMeshes(scene as never)).rejects.toThrow(/RoomManager or a RoomCuller/);
    await expect(splitMeshes(manager, { predicate: "boxes" as never })).rejects.toThrow(/predicate must be/);
    manager.dispose();
    await expect(splitMeshes(manager)).rejects.toThrow(/disposed/);
  });
});

test.each([mergeRooms, mergeRoomsAsync])("%p culls its results by part", async (merge) => {
  const places = PLACES.filter((_, i) => i % ROOM_COUNT === 0);
  const stage = stageLevel(add(zigzag(2), "room_r0", mesh("boxes", boxesAt(places))));
  const watched = new WatchedStage(stage.look(middleOf(0), [0, 1.5, 3]));
  const manager = new RoomManager(stage.scene);
  manager.convert();
  const merged = await merge(manager);
  await watched.whenReady();
  expect(merged.sources).toContain(stage.mesh("boxes"));
  expect(watched.triangles()).toBeLessThan(ONE_ROOM);
  expect(watched.lost()).toEqual([]);
  merged.undo();
  expect(watched.lost()).toEqual([]);
});

test("all parts of a shut door that stands in the next room are drawn", async () => {
  const leaf = cuboid(box([6.02, 0, 0.5], [6.06, 2, 1.5]));
  const stage = stageLevel(add(zigzag(2), "room_r1", mesh("door", leaf)));
  const watched = new WatchedStage(stage.look([3, 1.5, 1], [6, 1, 1]));
  const manager = new RoomManager(stage.scene);
  await splitMeshes(manager, { trianglesPerPart: 2 });
  manager.portals[0].active = false;
  await watched.whenReady();
  expect(watched.triangles(stage.mesh("door"))).toBe(12);
});

describe("what is seen from outside its room's hull", () => {
  const TOWER = box([0, 0, 0], [4, 12, 4]);
  const DOOR = opening(0, [4, 0, 1.5], [4, 2, 2.5]);
  /** Tiles on the tower's east side. Only the lowest reach into the street, whose hull is 2 high. */
  const front = () =>
    join([3, 5, 7, 9, 11, 1].map((y) => rectangle(box([4, y - 1, 0], [4, y + 1, 1]), 0, 1)));

  test.each(["room_tower", "level"])("is kept for a mesh below %s", async (parent) => {
    const level = group("level", [
      room("tower", [TOWER], { openings: [DOOR] }, portal("portal_street", DOOR, 1)),
      group("room_street", [
        mesh("ground", rectangle(box([4, 0, -4], [20, 0, 8]), 1, 1)),
        mesh("bound_street", cuboid(box([3.9, 0, -4], [20, 2, 8]))),
      ]),
    ]);
    const stage = stageLevel(add(level, parent, mesh("front", front())));
    const watched = new WatchedStage(stage.look([18, 1.5, 2], [4, 6, 2]));
    await splitMeshes(new RoomManager(stage.scene), { trianglesPerPart: 2 });
    await watched.whenReady();
    expect(watched.triangles(stage.mesh("front"))).toBe(12);
  });
});

test("a mesh that is too large to be given a room is still culled by rooms", async () => {
  const outside: Point = [-10, 1.5, 20];
  const stage = stageLevel(add(zigzag(ROOM_COUNT), "level", mesh("boxes", boxesAt([...PLACES, outside]))));
  const watched = new WatchedStage(stage.look(...eastFrom(0)));
  const [manager, boxes] = [new RoomManager(stage.scene), stage.mesh("boxes")];
  await splitMeshes(manager);
  await watched.whenReady();
  expect(manager.getRoomsOf(boxes)).toEqual([]);
  expect(watched.triangles(boxes)).toBeLessThanOrEqual(2 * ONE_ROOM);
  expect(watched.lost()).toEqual([]);
  setPortalMode(boxes, "global");
  expect(watched.triangles(boxes)).toBeGreaterThanOrEqual(ALL);
});
