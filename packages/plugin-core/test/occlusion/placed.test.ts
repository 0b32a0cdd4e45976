import { configureNode, type OccluderOptions } from "@babylon-portals/core";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import type { Point } from "../support/levels/boxes.js";
import { add, edit, group, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { cubeShape, cube, EYE, ORIGIN, panel, square, wall, yard, type Yard } from "./yard.js";

const BEHIND: [Point, Point] = [[0, 0, 20], ORIGIN];
const sphere = (radius: number, ...center: Point) => ({ center: new Vector3(...center), radius });

const SHAPES: [string, OccluderOptions, Record<string, unknown>][] = [
  ["spheres", { spheres: [sphere(2, 0, 0, 0)] }, { spheres: [0, 0, 0, 2] }],
  ["polygon", { points: square(2) }, { polygon_points: [-2, -2, 2, -2, 0, 3] }],
  ["quad", { shape: "quad" }, { occluder_shape: "quad" }],
  ["box", { size: new Vector3(3, 3, 3) }, { occluder_size: [3, 3, 3] }],
];

describe.each(SHAPES)("a %s occluder", (shape, options, extras) => {
  test("comes from code, and hides only what is behind it", () => {
    const { stage, manager, place } = yard([cube("before", [0, 0, -4])]);
    const occluder = place(options);
    expect(manager.occluders).toEqual([occluder]);
    expect(occluder.shape).toBe(shape);
    expect(stage.drawn().sort()).toEqual(["before", "post"]);
    expect(manager.stats).toMatchObject({ occludersDrawn: 1, meshesOccluded: 1 });
  });

  test.each([
    ["occluder_rock", {}],
    ["rock", { portal_role: "occluder" }],
  ])("comes from the extras of %s", (name, role) => {
    const { manager, shows } = yard([group(name, [], { extras: { ...extras, ...role } })]);
    expect(manager.convert().diagnostics).toEqual([]);
    expect(manager.occluders.map((each) => each.shape)).toEqual([shape]);
    expect(shows()).toBe(false);
  });

  test("moves, scales, switches and goes in the same frame", () => {
    const { stage, manager, place, shows } = yard();
    const occluder = place(options);
    const node = stage.node("shield");
    const carrier = stage.add("level", group("carrier", []));
    node.parent = carrier;
    const switches: ((on: boolean) => unknown)[] = [
      (on) => (node.position.x = on ? 0 : 4),
      (on) => (carrier.position.y = on ? 0 : 4),
      (on) => node.scaling.setAll(on ? 1 : 0.02),
      (on) => node.scaling.setAll(on ? -1 : 0),
      (on) => (node.position.z = on ? 0 : NaN),
      (on) => (occluder.active = on),
      (on) => carrier.setEnabled(on),
      (on) => manager.configure({ occlusionCulling: on }),
      (on) => (manager.active = on),
    ];
    for (const [index, turn] of switches.entries()) {
      for (const on of [false, true]) {
        turn(on);
        expect([index, on, shows()]).toEqual([index, on, !on]);
      }
    }
    node.dispose();
    expect(shows()).toBe(true);
    expect(manager.occluders).toEqual([]);
  });
});

describe("names", () => {
  test.each([
    ["occluder_wall", false],
    ["Occluder_wall.001", false],
    ["wall-occonly", false],
    ["wall-occ", true],
  ])("%s occludes, and is drawn: %s", (name, drawn) => {
    const { stage, manager, shows } = yard([wall(name)]);
    expect(manager.convert().diagnostics).toEqual([]);
    expect(manager.occluders).toMatchObject([{ drawn, shape: "mesh" }]);
    expect([shows(), shows(name), stage.mesh(name).isPickable]).toEqual([false, drawn, drawn]);
    manager.clear();
    expect([shows(), shows(name), stage.mesh(name).isPickable]).toEqual([true, true, true]);
  });

  test("an extra cancels the role", () => {
    const { manager, shows } = yard([wall("occluder_wall", { extras: { portal_role: "none" } })]);
    manager.convert();
    expect([shows(), shows("occluder_wall")]).toEqual([true, true]);
  });

  test("one that arrives after conversion works in its first frame", () => {
    const { stage, manager, shows } = yard();
    manager.convert();
    expect(shows()).toBe(true);
    stage.add("level", wall("wall-occonly"));
    expect(shows()).toBe(false);
  });

  test.each([
    ["no shape", {}],
    ["a dent", { polygon_points: [-3, -3, 3, -3, 3, 3, 0, -1, -3, 3] }],
    ["crossed edges", { polygon_points: [-3, -3, 3, 3, 3, -3, -3, 3] }],
  ])("one with %s is reported, and hides nothing", (_, extras) => {
    const { manager, shows, codes } = yard([group("occluder_rock", [], { extras })]);
    manager.convert();
    expect(codes()).toEqual(["occluder-unusable"]);
    expect(shows()).toBe(true);
  });
});

describe("reshaping", () => {
  test("a hole that is added shows the crate in the next frame", () => {
    const { place, shows } = yard();
    const occluder = place({ points: square(3) });
    expect(shows()).toBe(false);
    occluder.holePoints = square(0.1);
    expect(shows()).toBe(true);
    occluder.holePoints = square(0.1).map((point) => point.add(new Vector2(2, 0)));
    expect(shows()).toBe(false);
    occluder.holePoints = square(9);
    expect(shows()).toBe(true);
    occluder.holePoints = [];
    expect(shows()).toBe(false);
  });

  test("points, spheres, size and shape take effect in the next frame", () => {
    const { place, shows } = yard();
    const occluder = place({ points: square(3) });
    const steps: [Partial<OccluderOptions>, boolean][] = [
      [{ points: square(0.1) }, true],
      [{ shape: "spheres" }, false],
      [{ spheres: [sphere(1, 4, 0, 0)] }, true],
      [{ shape: "box" }, false],
      [{ size: new Vector3(0.1, 3, 3) }, true],
    ];
    for (const [change, isShown] of steps) {
      Object.assign(occluder, change);
      expect([change, shows()]).toEqual([change, isShown]);
    }
  });

  test("a bad value throws, and changes nothing", () => {
    const { place, shows } = yard();
    const occluder = place({ points: square(3) });
    const [a, b, c, d] = square(3);
    for (const change of [
      { points: [a, c, b, d] },
      { points: [a, b] },
      { holePoints: [a, b] },
      { holePoints: [a, b, new Vector2(NaN, 0)] },
      { spheres: [sphere(-1, 0, 0, 0)] },
      { size: new Vector3(Infinity, 1, 1) },
    ])
      expect(() => Object.assign(occluder, change)).toThrow(RangeError);
    expect(occluder.points).toEqual(square(3));
    expect(shows()).toBe(false);
  });
});

describe("sides", () => {
  test.each(["left-handed", "right-handed"] as const)("a one-way quad faces +Z, %s", (handedness) => {
    const { stage, place, shows } = yard([cube("before", [0, 0, -4])], { handedness });
    const occluder = place({ shape: "quad", twoWay: false });
    expect(shows()).toBe(true);
    expect(stage.look(...BEHIND).drawn()).not.toContain("before");
    stage.node("shield").scaling.z = -1;
    expect(shows("before")).toBe(true);
    expect(stage.look(EYE, ORIGIN).drawn()).not.toContain("crate");
    stage.look(...BEHIND);
    occluder.twoWay = true;
    expect(shows("before")).toBe(false);
  });

  test.each([
    ["wall-occ", true],
    ["wall-occonly", false],
  ])("seen from its back, a one-sided %s shows what is beyond: %s", (name, isShown) => {
    const { stage, manager, shows } = yard([wall(name), cube("before", [0, 0, -4])]);
    manager.convert();
    stage.look(...BEHIND);
    expect(shows("before")).toBe(isShown);
  });
});

describe.each(["perspective", "orthographic"] as const)("for a %s camera", (projection) => {
  const HOLDERS: [string, (made: Yard) => unknown][] = [
    ["a sphere", ({ place }) => place({ spheres: [sphere(2, 0, 0, 0)] })],
    ["a set of spheres", ({ place }) => place({ spheres: [sphere(2, 0, 0, 0), sphere(1.5, 0, 0, 2)] })],
    ["a box", ({ place }) => place({ size: new Vector3(4, 4, 4) })],
    ["a closed mesh", ({ stage }) => stage.add("level", mesh("occluder_hill", cubeShape(4)))],
  ];

  test.each(HOLDERS)("%s that holds the eye hides nothing", (_, occlude) => {
    const made = yard([], { projection });
    made.manager.convert();
    occlude(made);
    for (const z of [-4, -1.99, -1, 0, 0.4, -4]) {
      made.stage.look([0, 0, z], [0, 0, 5]);
      expect([z, made.shows()]).toEqual([z, z > -2]);
    }
  });

  test("a sphere that the near plane cuts open hides nothing", () => {
    const { stage, place, shows } = yard([], { projection });
    place({ spheres: [sphere(3, 0, 0, 0)] });
    stage.camera.minZ = 1;
    stage.look([0, 0, -3.9], ORIGIN);
    expect(shows()).toBe(true);
    stage.look([0, 0, -4.1], ORIGIN);
    expect(shows()).toBe(false);
  });
});

test("a sphere beside the camera goes on hiding, though it reaches behind the eye", () => {
  const { stage, place, shows } = yard([cube("far", [40, 0, 60])]);
  place({ spheres: [sphere(30, 31, 0, 0)] });
  stage.look([0, 0, -2], [0, 0, 5]);
  expect([shows(), shows("far")]).toEqual([true, false]);
});

describe("a drawn occluder", () => {
  test.each<[string, (made: Yard) => unknown]>([
    ["is hidden", ({ meshNamed }) => (meshNamed("wall-occ").isVisible = false)],
    ["fades", ({ meshNamed }) => (meshNamed("wall-occ").visibility = 0.9)],
    ["turns to glass", ({ paint }) => paint("wall-occ", { alpha: 0.5 })],
    ["shows only its back", ({ paint }) => paint("wall-occ", { cullBackFaces: false })],
    ["leaves the camera's layers", ({ meshNamed }) => (meshNamed("wall-occ").layerMask = 0x10000000)],
    ["loses a triangle", ({ meshNamed }) => meshNamed("wall-occ").setIndices([0, 1, 2])],
    [
      "is given other vertices",
      ({ meshNamed }) => meshNamed("wall-occ").setVerticesData("position", panel(2, 2, 3, 3).positions),
    ],
  ])("hides nothing once it %s", (_, change) => {
    const made = yard([wall("wall-occ")]);
    made.manager.convert();
    expect(made.shows()).toBe(false);
    change(made);
    expect([made.shows(), made.shows()]).toEqual([true, true]);
  });

  test("goes on hiding with another opaque material, or larger vertices", () => {
    const { manager, paint, shows, meshNamed } = yard([wall("wall-occ")]);
    manager.convert();
    shows();
    paint("wall-occ", { backFaceCulling: false });
    shows();
    expect(shows()).toBe(false);
    meshNamed("wall-occ").setVerticesData("position", panel(-9, -9, 9, 9).positions);
    shows();
    expect(shows("post")).toBe(false);
  });

  test("hides nothing with a part that has left the scene", () => {
    const { scene, manager, shows, meshNamed } = yard([
      { name: "wall-occ", shapes: [panel(-3, -3, 0, 3), panel(0, -3, 3, 3)] },
    ]);
    manager.convert();
    expect(shows()).toBe(false);
    scene.removeMesh(meshNamed("wall-occ_primitive1"));
    expect(shows()).toBe(true);
  });

  test("is reported if it is glass from the start", () => {
    const { manager, paint, shows, codes } = yard([wall("wall-occ")]);
    paint("wall-occ", { alpha: 0.5 });
    manager.convert();
    expect([shows(), codes()]).toEqual([true, ["occluder-unusable"]]);
  });

  test("is not hidden by a shape that is larger than it is", () => {
    const { manager, shows, meshNamed } = yard([cube("rock", ORIGIN)]);
    manager.createOccluder(meshNamed("rock"), { size: new Vector3(4, 4, 4) });
    expect([shows("rock"), shows()]).toEqual([true, false]);
  });
});

describe("the budget", () => {
  test("goes to the largest in view among hundreds", () => {
    const { manager, place, shows } = yard([], { maxOccluders: 2 });
    for (let i = 0; i < 300; i++) {
      if (i === 150) place({ points: square(2) });
      place({ points: square(0.05) }, [(i % 20) * 0.3 - 3, 3 + Math.floor(i / 20) * 0.15, 0]);
      if (i % 10 === 0) place({ points: square(9) }, [0, 0, -20 - i]);
    }
    expect(shows()).toBe(false);
    expect(manager.stats.occludersDrawn).toBe(2);
    manager.configure({ maxOccluders: 1000 });
    expect(shows()).toBe(false);
    expect(manager.stats.occludersDrawn).toBe(301);
  });

  test("is not spent on occluders that others hide", () => {
    const { place, shows } = yard([], { maxOccluders: 2 });
    place({ points: square(3) });
    for (let i = 1; i < 4; i++) place({ points: square(2) }, [0, 0, i]);
    place({ points: square(0.6) }, [-6.5, 0, 4]);
    expect(shows("post")).toBe(false);
  });
});

describe("opting out", () => {
  test("works from extras, passes down, and can be changed", () => {
    const kept = group("kept", [cube("beacon", [0, 1, 5])], { extras: { ignore_occlusion_culling: 1 } });
    const { stage, place, shows } = yard([kept]);
    place({ points: square(3) });
    expect([shows(), shows("beacon")]).toEqual([false, true]);
    configureNode(stage.node("crate"), { ignoreOcclusion: true });
    configureNode(stage.node("beacon"), { ignoreOcclusion: false });
    expect([shows(), shows("beacon")]).toEqual([true, false]);
    expect(stage.look(EYE, [0, 0, -20]).drawn()).toEqual([]);
  });

  test("holds in the middle of a crowd that is passed over whole", () => {
    const crowd = Array.from({ length: 200 }, (_, i) =>
      cube(`c${i}`, [(i % 10) / 5 - 1, 0, 3 + i / 10], 0.1),
    );
    const { stage, place } = yard(crowd);
    configureNode(stage.node("c105"), { ignoreOcclusion: true });
    place({ points: square(3) });
    expect(stage.drawn().sort()).toEqual(["c105", "post"]);
  });
});

describe("with rooms", () => {
  const screen = (x: number, extras: Record<string, unknown> = {}) =>
    group("occluder_screen", [], {
      position: [x, 1.5, 3],
      extras: { occluder_size: [0.1, 2.9, 2], ...extras },
    });

  test("an occluder hides a portal, and the rooms past it are not entered", () => {
    const { stage, manager } = convertLevel(add(flat(), "room_hall", screen(5)));
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("table");
    expect(manager.stats).toMatchObject({ roomsVisible: 1, portalsPassed: 0 });
    expect(manager.traceFrame().steps).toMatchObject([{ result: "occluded" }]);
    manager.occluders[0].active = false;
    expect(stage.drawn()).toEqual(expect.arrayContaining(["table", "desk"]));
  });

  test("a portal that is partly hidden is still seen through", () => {
    const { stage } = convertLevel(add(flat(), "room_hall", screen(5, { occluder_size: [0.1, 0.4, 2] })));
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("table");
    expect(stage.drawn()).not.toContain("desk");
  });

  test("a mesh that opts out is drawn past a hidden portal", () => {
    const level = edit(add(flat(), "room_hall", screen(5)), {
      desk: { extras: { ignore_occlusion_culling: true } },
    });
    const { stage } = convertLevel(level);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("desk");
    expect(stage.drawn()).not.toContain("table");
  });

  test.each([true, false])("a door that occludes is drawn from both sides (portal open: %s)", (isOpen) => {
    const door = mesh("door-occ", cubeShape(1), { position: [6.05, 1, 3], scaling: [0.06, 2.2, 1.2] });
    const { stage, portal } = convertLevel(add(flat(), "room_kitchen", door));
    portal("portal_kitchen").active = isOpen;
    for (const eye of [
      [3, 1.5, 3],
      [8, 1.5, 3],
    ] as Point[]) {
      expect(stage.look(eye, [6, 1, 3]).drawn()).toContain("door-occ");
      expect(stage.lost()).toEqual([]);
    }
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("table");
  });
});
