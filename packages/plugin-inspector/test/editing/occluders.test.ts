import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { edit } from "../../../plugin-core/test/support/levels/level-node.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { HANDEDNESSES } from "../../../plugin-core/test/support/scenes.js";
import { toWorld } from "../../src/editing/node-place.js";
import { NEW_SHAPES } from "../../src/editing/occluder-edits.js";
import { cornersOf, middleOf } from "../../src/editing/occluder-shape.js";
import { isConvex } from "../../src/editing/outlines.js";
import { goTo } from "../../src/view/go-to.js";
import { occluderGrips } from "../../src/view/occluder-grips.js";
import { loopsAround } from "../../src/view/occluder-outline.js";
import { pickEntity } from "../../src/view/picking.js";
import { ACROSS_THE_YARD, yard } from "../yard.js";
import { describeLevel, openLevel } from "./workshop.js";

describe.each(HANDEDNESSES)("in a %s scene with no rooms", (handedness) => {
  async function open(level = yard({ withOccluders: true })) {
    const bytes = await writeGlb(level);
    const shop = await openLevel(bytes, handedness);
    const { stage, manager } = shop;
    stage.look(...ACROSS_THE_YARD).drawn();
    const named = (name) => manager.occluders.find(({ node }) => node.name === name)!;
    const pickAt = (target, eye = ACROSS_THE_YARD[0]) => {
      const ray = new Ray(stage.toWorld(eye), stage.toWorld(target).subtract(stage.toWorld(eye)).normalize());
      return pickEntity(manager, ray, { portals: false, hulls: false, occluders: true });
    };
    return {
      ...shop,
      ...shop.editor,
      bytes,
      pickAt,
      rock: named("occluder_rock"),
      fence: named("occluder_fence"),
    };
  }

  test.each(NEW_SHAPES)(
    "new %s face the camera, hide what is ahead, and can be clicked and gone to",
    async (shape) => {
      const { occluders, editor, history, stage, pickAt } = await open(yard());
      const occluder = occluders.add(shape);
      editor.set(occluder.node, "occluder", { twoWay: false });
      expect(stage.drawn()).not.toContain("well");
      expect(pickAt([0, 1.4, 0])).toBe(occluder);
      goTo(occluder);
      stage.drawn();
      expect(
        loopsAround(occluder)
          .flat()
          .every((point) =>
            stage.scene.frustumPlanes.every(
              (plane) => plane.dotCoordinate(toWorld(occluder.node, point)) > 0,
            ),
          ),
      ).toBe(true);
      history.undo();
      history.undo();
      expect(stage.look(...ACROSS_THE_YARD).drawn()).toContain("well");
      expect(history.hasUnsavedEdits).toBe(false);
    },
  );

  test("a mesh that is made an occluder, and then deleted as one, stays drawn", async () => {
    const { occluders, editor, stage } = await open(yard());
    const occluder = occluders.makeFrom(stage.mesh("barn"));
    expect(stage.drawn()).toEqual(["ground", "barn", "barrel", "cart"]);
    expect(() => occluders.makeFrom(stage.mesh("barn"))).toThrow(/already/);
    expect(() => occluders.moveTo(occluder, Vector3.Zero())).toThrow(/would move with it/);
    editor.remove(occluder);
    expect(stage.drawn()).toEqual(expect.arrayContaining(["barn", "well"]));
  });

  test("a polygon stays convex, however it was wound, and bad edits change nothing", async () => {
    const clockwise = { polygon_points: [-1, -1, -1, 1, 0, 1, 1, 1, 1, -1] };
    const { occluders, history, fence, rock } = await open(
      edit(yard({ withOccluders: true }), { occluder_fence: { extras: clockwise } }),
    );
    expect(() =>
      occluders.setPoints(fence, "points", cornersOf(fence, "points").with(0, new Vector2(0.5, 0.5))),
    ).toThrow(/convex/);
    expect(() => occluders.setSphere(rock, 0, { radius: -1 })).toThrow(/more than 0/);
    expect(() => occluders.removeSphere(rock, 0)).toThrow(/last sphere/);
    expect(() => occluders.addHole(rock)).toThrow(/Only a polygon/);
    expect(history.undoLabel).toBeNull();

    occluders.dragPoint(fence, "points", 0, new Vector2(0.5, 0.5));
    expect(isConvex(fence.points)).toBe(true);
    expect(fence.points[0].x).toBeCloseTo(0, 1);
    occluders.removePoint(fence, "points", 0);
    expect(() => occluders.removePoint(fence, "points", 0)).toThrow(/three points/);
  });

  test("a click misses a hole, an occluder behind a wall and one that holds the eye, but finds one inside a mesh", async () => {
    const { occluders, stage, fence, rock, pickAt } = await open();
    expect(pickAt([2, 1.5, 0])).toBe(fence);
    occluders.addHole(fence);
    expect([pickAt([2, 1.5, 0]), pickAt([2.8, 1.5, 0])]).toEqual([null, fence]);
    expect(pickAt([-2, 1.5, -9], [-2, 1.5, 0])).toBeNull();
    occluders.moveTo(rock, stage.toWorld([0, 0, -8]));
    expect(pickAt([0, 1.5, -8])).toBe(rock);
    occluders.moveTo(rock, stage.toWorld([0, 0, -10]));
    expect(pickAt([0, 1.5, -10])).toBeNull();
  });

  test("centring a turned and stretched node leaves the shape where it is, through undo, saving and exporting", async () => {
    const askew = { rotation: [0.3, 0.5, 0.1], scaling: [2, -1, 0.5] };
    const shop = await open(
      edit(yard({ withOccluders: true }), { occluder_rock: askew, occluder_fence: askew }),
    );
    const { occluders, editor, history, rock, fence, bytes } = shop;
    occluders.addSphere(rock, 0);
    occluders.addHole(fence);
    occluders.dragPoint(fence, "points", 2, new Vector2(3, 2));
    for (const occluder of [rock, fence]) {
      const outline = () =>
        loopsAround(occluder)
          .flat()
          .map((point) => toWorld(occluder.node, point));
      const [before, uncentred] = [outline(), describeLevel(shop)];
      occluders.centreNode(occluder);
      expect(middleOf(occluder).length()).toBeCloseTo(0);
      expect(outline().every((point, i) => point.equalsWithEpsilon(before[i], 1e-4))).toBe(true);
      history.undo();
      expect(describeLevel(shop)).toEqual(uncentred);
      history.redo();
    }
    const fresh = await openLevel(bytes, handedness);
    fresh.editor.applyEdits(editor.exportEdits());
    expect(describeLevel(fresh)).toEqual(describeLevel(shop));
    expect(describeLevel(await openLevel(editor.save(bytes), handedness))).toEqual(describeLevel(shop));
  });

  test("undoing a setting leaves a node where the game has moved it", async () => {
    const { editor, history, stage, rock } = await open();
    editor.set(rock.node, "occluder", { active: false });
    stage.node("occluder_rock").position.y = 5;
    history.undo();
    expect(stage.node("occluder_rock").position.y).toBe(5);
  });

  test.each(NEW_SHAPES)("each handle of stretched %s goes where it is dragged", async (shape) => {
    const { occluders, editor, stage, fence } = await open(
      edit(yard({ withOccluders: true }), {
        occluder_fence: { rotation: [0, 0.4, 0.2], scaling: [2, 1, 3] },
      }),
    );
    editor.set(fence.node, "occluder", { shape, holePoints: [0, 0, 0.5, 0, 0, 0.5] });
    const grips = () =>
      occluderGrips(fence, { edits: occluders, snapped: (point) => point, sizeAt: () => 0.01 });
    for (let slot = 0; slot < grips().length; slot++) {
      const { position, axis, plane, moveTo } = grips()[slot];
      const to = position.add((axis ?? plane?.cross(stage.camera.upVector) ?? Vector3.One()).scale(0.1));
      moveTo(to);
      expect(Vector3.Distance(grips()[slot].position, to)).toBeLessThan(1e-4);
    }
  });

  test("a bake and its clearing are a step each, and a cancelled bake is none", async () => {
    const { baking, history, manager, stage } = await open(yard());
    const cancelled = baking.bake();
    expect(baking.task.progress).not.toBeNull();
    baking.task.cancel();
    expect(await cancelled).toBeNull();
    expect([baking.task.progress, history.undoLabel, manager.bakedOccluderCount]).toEqual([null, null, 0]);

    baking.minFaceSize = 3;
    expect((await baking.bake())!.meshCount).toBe(2);
    expect(stage.drawn()).not.toContain("well");
    baking.clear();
    expect(stage.drawn()).toContain("well");
    history.undo();
    expect(manager.bakedOccluderCount).toBe(2);
    history.undo();
    expect([manager.bakedOccluderCount, history.hasUnsavedEdits]).toEqual([0, false]);
  });

  test("options are saved, and outlive the only occluder", async () => {
    const { editor, occluders, bytes } = await open(yard());
    const occluder = occluders.add("box");
    editor.setOptions({ maxOccluders: 4 });
    editor.remove(occluder);
    expect((await openLevel(editor.save(bytes), handedness)).manager.options.maxOccluders).toBe(4);
  });
});
