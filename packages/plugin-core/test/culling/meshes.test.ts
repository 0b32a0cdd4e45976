import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Shaders/color.fragment.js";
import "@babylonjs/core/Shaders/color.vertex.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import { setPortalMode } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { boxAround } from "../support/levels/boxes.js";
import { add, mesh } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { stageLevel } from "../support/stage.js";

describe("after conversion", () => {
  function running() {
    const converted = convertLevel(flat());
    converted.stage.look(...DOWN_THE_FLAT).drawn();
    return converted;
  }

  test("new meshes are drawn on the very next frame, and only once ever after", async () => {
    const { stage } = running();
    stage.add("room_kitchen", crate("parcel", [8, 1.5, 3]));
    CreateLines("wire", { points: [new Vector3(5, 1, 2), new Vector3(5, 2, 4)] }, stage.scene);
    const newcomers = () => stage.drawn().filter((name) => name === "parcel" || name === "wire");
    expect(newcomers().sort()).toEqual(["parcel", "wire"]);
    // Babylon announces new meshes from a timer.
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(newcomers().sort()).toEqual(["parcel", "wire"]);
  });

  test("a new mesh that moves into view is drawn on that frame", () => {
    const { stage } = running();
    const parcel = stage.add("level", crate("parcel", [16, 1, 5]));
    stage.drawn();
    parcel.position.set(5, 1.5, 3);
    expect(stage.drawn()).toContain("parcel");
  });

  test("a disposed mesh goes, and culling carries on", () => {
    const { stage } = running();
    stage.mesh("table").dispose();
    expect(stage.drawn()).not.toContain("table");
    expect(stage.drawn()).not.toContain("stove");
    expect(stage.lost()).toEqual([]);
  });

  test("a mesh added in the frame that another is disposed is not missed", () => {
    const { stage } = running();
    stage.mesh("safe").dispose();
    stage.add("level", crate("parcel", [5, 1.5, 3]));
    expect(stage.drawn()).toContain("parcel");
  });

  test("a mesh taken out of the scene goes, and comes back when it is put back", () => {
    const { stage } = running();
    const table = stage.mesh("table");
    stage.scene.removeMesh(table);
    expect(stage.drawn()).not.toContain("table");
    stage.scene.addMesh(table);
    expect(stage.drawn().filter((name) => name === "table")).toHaveLength(1);
  });

  test("disposing a whole room leaves the rest working", () => {
    const { stage } = running();
    stage.node("room_study").dispose();
    expect(stage.lost()).toEqual([]);
    expect(stage.drawn()).not.toContain("desk");
    expect(stage.drawn()).not.toContain("stove");
  });

  test("`setPortalMode` takes a mesh out of portal culling and puts it back", () => {
    const { stage } = running();
    setPortalMode(stage.mesh("stove"), "global");
    expect(stage.drawn()).toContain("stove");
    setPortalMode(stage.mesh("stove"), "static");
    expect(stage.drawn()).not.toContain("stove");
  });
});

test("a mesh that was hidden at conversion is drawn once it is shown", () => {
  const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
  stage.mesh("table").isVisible = false;
  stage.mesh("desk").setEnabled(false);
  convertStage(stage).stage.drawn();
  stage.mesh("table").isVisible = true;
  stage.mesh("desk").setEnabled(true);
  expect(stage.drawn()).toEqual(expect.arrayContaining(["table", "desk"]));
});

test("a skybox and a mesh that asks always to be active are drawn from any room", () => {
  const stage = stageLevel(add(flat(), "room_study", crate("sky", [16, 0, 5])));
  stage.mesh("sky").infiniteDistance = true;
  stage.mesh("safe").alwaysSelectAsActiveMesh = true;
  convertStage(stage);
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(expect.arrayContaining(["sky", "safe"]));
});

describe("instances", () => {
  const chair = cuboid(boxAround([0, 0, 0], 0.3));

  test("are drawn, mirrored or not, while their source is culled and a depth pass runs", () => {
    const level = add(flat(), "room_kitchen", mesh("source", chair, { position: [9, 2, 5.5] }));
    add(level, "room_kitchen", mesh("copy", chair, { position: [8, 1.5, 2.7] }));
    add(level, "room_kitchen", mesh("mirrored", chair, { position: [8, 1.5, 3.3], scaling: [-1, 1, 1] }));
    const { stage } = convertLevel(level);
    stage.scene.enableDepthRenderer(stage.camera);
    const drawn = stage.look(...DOWN_THE_FLAT).drawn();
    expect(drawn).toEqual(expect.arrayContaining(["copy", "mirrored"]));
    expect(drawn).not.toContain("source");
  });

  test("come after their source, which Babylon would otherwise draw twice", () => {
    const level = add(flat(), "room_hall", mesh("source", chair, { position: [4, 1, 3] }));
    add(level, "room_kitchen", mesh("copy", chair, { position: [8, 1.5, 3] }));
    const drawn = convertLevel(level).stage.look([11, 1.5, 3], [0, 1.5, 3]).drawn();
    expect(drawn.filter((name) => name === "source" || name === "copy")).toEqual(["source", "copy"]);
  });

  test("that are thin are drawn in a room far from their mesh's own", () => {
    const stage = stageLevel(add(flat(), "room_hall", mesh("chairs", chair, { position: [1, 1, 1] })));
    stage.scene.getEngine().getCaps().instancedArrays = true;
    (stage.mesh("chairs") as Mesh).thinInstanceAdd([Matrix.Identity(), Matrix.Translation(16, 0, 0)]);
    convertStage(stage);
    expect(stage.look([14, 1, 1], [18, 1, 1]).lost()).toEqual([]);
    expect(stage.visible()).toContain("chairs");
  });
});

test("the meshes tested and handed to Babylon do not grow with those that are hidden", () => {
  const [few, many] = [10, 1000].map((count) => {
    const hidden = Array.from({ length: count }, (_, index) => crate(`hidden ${index}`, [15, 1, 5]));
    const { stage, manager } = convertLevel(add(flat(), "room_study", ...hidden));
    stage.look([3, 1.5, 1], [9, 1.5, 5]).drawn();
    return [manager.stats.meshesTested, stage.scene.getActiveMeshCandidates().length];
  });
  expect(many).toEqual(few);
  expect(few[0]).toBeGreaterThan(0);
});
