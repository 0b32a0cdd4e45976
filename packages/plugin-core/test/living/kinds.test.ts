import { ActionManager } from "@babylonjs/core/Actions/actionManager.js";
import { ExecuteCodeAction } from "@babylonjs/core/Actions/directActions.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateLines } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { SpriteManager } from "@babylonjs/core/Sprites/spriteManager.js";
import { splitThinInstancesByRoom } from "@babylon-portals/core";
import { describe, expect, jest, test } from "@jest/globals";
import { convertStage } from "../support/converted.js";
import { box } from "../support/levels/boxes.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { add } from "../support/levels/level-node.js";
import { block, crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { spray } from "../support/props.js";
import { seeds } from "../support/random.js";
import { stageLevel } from "../support/stage.js";

/** Looking down the flat, where the stove is in the frustum but behind a wall. */
function stagedFlat(level = flat()) {
  const stage = stageLevel(level).look(...DOWN_THE_FLAT);
  stage.scene.getEngine().getCaps().instancedArrays = true;
  return { stage, scene: stage.scene, stove: stage.mesh("stove") as Mesh };
}

/** From the stove to the middle of the view. */
const INTO_VIEW = new Vector3(0, 1, -2.5);

test.each(["shown", "invisible", "disabled"])(
  "late instances of a %s source are culled each by itself",
  (state) => {
    const { stage, stove } = stagedFlat();
    stove.isVisible = state !== "invisible";
    stove.setEnabled(state !== "disabled");
    convertStage(stage).stage.drawn();
    const [seen, unseen] = ["seen", "unseen"].map((name) => stove.createInstance(name));
    seen.position.addInPlace(INTO_VIEW);
    const copies = () => stage.drawn().filter((name) => /seen|stove/.test(name));
    expect(copies()).toEqual(["seen"]);
    [seen.position, unseen.position] = [unseen.position, seen.position];
    expect(copies()).toEqual(["unseen"]);
  },
);

describe("thin instances", () => {
  test("are drawn once a copy is added in view", () => {
    const { stage, stove } = stagedFlat();
    stove.thinInstanceAdd(Matrix.Identity());
    expect(convertStage(stage).stage.drawn()).not.toContain("stove");
    stove.thinInstanceAdd(Matrix.Translation(...INTO_VIEW.asArray()));
    expect(stage.drawn()).toContain("stove");
  });

  /** Three chairs in each of six rooms, and one outside. A chair's `seat` is the number of its room. */
  function chairs() {
    const stage = stageLevel(zigzag(6));
    stage.scene.getEngine().getCaps().instancedArrays = true;
    const chair = CreateBox("chair", { size: 0.4 }, stage.scene);
    chair.position.y = 1;
    const seats = [...seeds(6, 0).flatMap((index) => [index, index, index]), 9];
    chair.thinInstanceAdd(
      seats.map((index, n) => Matrix.Translation(middleOf(index)[0] + 2, 0, 2.4 + 0.6 * (n % 3))),
    );
    chair.thinInstanceSetBuffer("seat", Float32Array.from(seats), 1);
    const { manager } = convertStage(stage);
    return { stage, manager, chair, split: splitThinInstancesByRoom(manager, chair) };
  }

  test("split by room keep every copy, each with its own attributes", () => {
    const parts = chairs().split.meshes.map((part) => [
      part.thinInstanceCount,
      [...(part.getVertexBuffer("seat")!.getData() as Float32Array)],
    ]);
    expect(parts).toEqual([...seeds(6, 0).map((index) => [3, [index, index, index]]), [1, [9]]]);
  });

  test("split by room are drawn only for the rooms in view", () => {
    const { stage, split } = chairs();
    for (const index of [0, 3, 5]) {
      const drawn = stage.look(...eastFrom(index)).drawn();
      const inRooms = split.meshes.slice(0, 6).filter(({ name }) => drawn.includes(name));
      expect(inRooms.map(({ name }) => name)).toEqual([split.meshes[index].name]);
      expect(drawn).not.toContain("chair");
      expect(stage.visible()).toContain(split.meshes[index].name);
    }
  });

  test("come back whole when the split is disposed", () => {
    const { stage, chair, split } = chairs();
    stage.look(...eastFrom(3)).drawn();
    split.dispose();
    expect(stage.drawn().filter((name) => name.startsWith("chair"))).toEqual(["chair"]);
    expect(chair.thinInstanceCount).toBe(19);
    expect(chair.getVertexBuffer("seat")!.getData()).toHaveLength(19);
  });

  test("cannot be split from a mesh that has none", () => {
    const { stage, manager } = chairs();
    expect(() => splitThinInstancesByRoom(manager, stage.mesh("crate 0") as Mesh)).toThrow("crate 0");
  });
});

test("a mesh with levels of detail is culled as one, and its far level is what renders", () => {
  const { stage, scene } = stagedFlat();
  const rendered: string[] = [];
  for (const name of ["desk", "safe"]) {
    const far = CreateBox(`far ${name}`, { size: 0.5 }, scene);
    (stage.mesh(name) as Mesh).addLODLevel(5, far);
    jest.spyOn(far, "render").mockImplementation(() => (rendered.push(far.name), far));
  }
  convertStage(stage).stage.drawn();
  expect(rendered).toEqual(["far desk"]);
});

describe("a mesh whose vertices leave its bind box is drawn on the frame that they come into view", () => {
  test("by a bone", () => {
    const { stage, scene, stove } = stagedFlat();
    const perVertex = (values: number[]) => seeds(stove.getTotalVertices()).flatMap(() => values);
    stove.skeleton = new Skeleton("rig", "rig", scene);
    const bone = new Bone("root", stove.skeleton, null, Matrix.Identity());
    stove.setVerticesData("matricesIndices", perVertex([0, 0, 0, 0]));
    stove.setVerticesData("matricesWeights", perVertex([1, 0, 0, 0]));
    expect(convertStage(stage).stage.drawn()).not.toContain("stove");
    bone.position = INTO_VIEW.clone();
    expect(stage.drawn()).toContain("stove");
    bone.position = Vector3.Zero();
    expect(stage.drawn()).not.toContain("stove");
  });

  test.each([1, 4])("by a morph target at an influence of %i", (influence) => {
    const { stage, scene, stove } = stagedFlat();
    const shift = INTO_VIEW.scale(1 / influence).asArray();
    const target = new MorphTarget("lunge", 0, scene);
    target.setPositions(stove.getVerticesData("position")!.map((value, i) => value + shift[i % 3]));
    const morphs = new MorphTargetManager(scene);
    morphs.addTarget(target);
    stove.morphTargetManager = morphs;
    convertStage(stage).stage.drawn();
    target.influence = influence;
    expect(stage.drawn()).toContain("stove");
  });
});

test("a billboard is drawn when it turns its length into view, and culled when far from it", () => {
  const banner = (name: string, x: number, z: number, half: number) =>
    block(name, box([x - half, 1.3, z - 0.01], [x + half, 1.7, z + 0.01]));
  const { stage } = stagedFlat(
    add(flat(), "room_kitchen", banner("long", 9, 5, 1.8), banner("short", 9, 0.8, 0.3)),
  );
  for (const name of ["long", "short"]) stage.mesh(name).billboardMode = Mesh.BILLBOARDMODE_ALL;
  const drawn = convertStage(stage).stage.drawn();
  expect(stage.visible()).toContain("long");
  expect(drawn.filter((name) => name === "long" || name === "short")).toEqual(["long"]);
});

test("a late skybox is drawn from every room", () => {
  const { stage, scene } = stagedFlat();
  convertStage(stage).stage.drawn();
  CreateBox("sky", { size: 100 }, scene).infiniteDistance = true;
  for (const index of [0, 1, 2]) expect(stage.look(...eastFrom(index)).drawn()).toContain("sky");
});

test("lines are culled behind a wall, and drawn once their points are moved into view", () => {
  const { stage, scene } = stagedFlat();
  convertStage(stage);
  const pointsAt = (z: number) => [new Vector3(9, 1, z), new Vector3(9, 2, z)];
  const wire = CreateLines("wire", { points: pointsAt(5.5), updatable: true }, scene);
  expect(stage.drawn()).not.toContain("wire");
  CreateLines("wire", { points: pointsAt(3), instance: wire }).refreshBoundingInfo();
  expect(stage.drawn()).toContain("wire");
});

test("particles that start late are drawn though their emitter is culled, and follow it", () => {
  const { stage, scene, stove } = stagedFlat();
  convertStage(stage).stage.drawn();
  const system = spray(scene, stove);
  const render = jest.spyOn(system, "render");
  expect(seeds(3).flatMap(() => stage.drawn())).not.toContain("stove");
  expect(render).toHaveBeenCalledTimes(3);
  expect(Vector3.Distance(system.particles[0].position, stove.position)).toBeLessThan(1.5);
});

test("sprites are drawn as before", () => {
  const { stage, scene } = stagedFlat();
  convertStage(stage).stage.drawn();
  const render = jest
    .spyOn(new SpriteManager("sparks", "", 1, 8, scene), "render")
    .mockImplementation(() => {});
  stage.drawn();
  expect(render).toHaveBeenCalledTimes(1);
});

test.each(["before", "after"])(
  "an intersection trigger set up %s the first frame fires behind a wall",
  (when) => {
    const { stage, scene, stove } = stagedFlat();
    convertStage(stage);
    const intruder = stage.add("level", crate("intruder", [16, 1, 1]));
    if (when === "after") stage.drawn();
    const onTouch = jest.fn();
    stove.actionManager = new ActionManager(scene);
    const trigger = { trigger: ActionManager.OnIntersectionEnterTrigger, parameter: intruder };
    stove.actionManager.registerAction(new ExecuteCodeAction(trigger, onTouch));
    stage.drawn();
    intruder.position.copyFrom(stove.position);
    seeds(30).forEach(() => stage.drawn());
    expect(onTouch).toHaveBeenCalledTimes(1);
  },
);

test.each(["before", "after"])(
  "a child of the camera from %s conversion is drawn after every teleport",
  (when) => {
    const { stage } = stagedFlat();
    if (when === "after") convertStage(stage);
    stage.add("level", crate("torch", [0.3, -0.3, 1])).parent = stage.camera;
    if (when === "before") convertStage(stage);
    for (const index of [0, 2, 1, 7, 0]) expect(stage.look(...eastFrom(index)).drawn()).toContain("torch");
  },
);
