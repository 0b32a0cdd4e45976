// What is open stays open however small it is, and what is shut does not leak.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { PROJECTION_NAMES, setOrthographicWidth } from "../support/cameras.js";
import { box, type Point } from "../support/levels/boxes.js";
import { group, mesh, type LevelNode } from "../support/levels/level-node.js";
import { cuboid, join, polygon, type Shape } from "../support/levels/shapes.js";
import { Random } from "../support/random.js";
import { bakedYard, cube, EYE, ORIGIN, panel, square, wall, yard, type Yard } from "./yard.js";

/** Each way to make the meshes named `wall…` occlude. */
const WAYS: [string, (made: Yard) => unknown][] = [
  ["baked", ({ manager }) => manager.bakeOccluders({ minFaceSize: 0 })],
  [
    "placed",
    ({ manager, scene }) =>
      scene.meshes.filter(({ name }) => name.startsWith("wall")).map((each) => manager.createOccluder(each)),
  ],
];

/** The projections whose middle ray goes to the camera's target. */
const HEAD_ON = PROJECTION_NAMES.filter((name) => name !== "oblique");

const walls = (shapes: Shape[]) => shapes.map((shape, i) => mesh(`wall ${i}`, shape));

describe.each(WAYS)("%s walls", (_, occlude) => {
  async function occluded(...given: Parameters<typeof yard>) {
    const made = yard(...given);
    await occlude(made);
    return made;
  }

  test.each(HEAD_ON)("leave a 2 cm slit open from 1 m to 50 m (%s)", async (projection) => {
    const halves = walls([panel(-9, -9, -0.01, 9), panel(0.01, -9, 9, 9)]);
    const { stage, shows } = await occluded([...halves, cube("beside", [-0.35, 0, 3])], { projection });
    const random = new Random(1);
    for (let distance = 1; distance <= 50; distance += 0.5) {
      // A turn moves the slit across the buffer's cells.
      const turn = projection === "orthographic" ? 0 : random.between(-0.03, 0.03) * distance;
      stage.look([0, 0, -distance], [turn, 0, 0]);
      expect([distance, shows(), shows("beside")]).toEqual([distance, true, false]);
    }
  });

  test("leave a 5 mm keyhole open, for just what is in line with it", async () => {
    const door = cuboid(box([-4, -4, 0], [4, 4, 0.04]), [box([0, 0, 0], [0.005, 0.005, 0.04])]);
    const { stage, shows } = await occluded(walls([door]));
    for (const distance of [0.5, 3, 20]) {
      stage.look([0.0025, 0.0025, -distance], [0.1, 0.05, 0]);
      expect(shows()).toBe(true);
      stage.look([distance / 5, 0, -distance], ORIGIN);
      expect(shows()).toBe(false);
    }
  });

  const fan = Array.from({ length: 9 }, (_, i) => {
    const rim = (step: number): Point => [
      5 * Math.sin((step * 2 * Math.PI) / 9),
      5 * Math.cos((step * 2 * Math.PI) / 9),
      0,
    ];
    return polygon([[0.01, 0.02, 0.3], rim(i), rim((i + 1) % 9)]);
  });
  test.each([
    ["a seam", [panel(-4, -4, 0, 4), panel(0, -4, 4, 4)]],
    ["a T-junction", [panel(-4, -4, 0.1, 4), panel(0.1, -4, 4, 0.07), panel(0.1, 0.07, 4, 4)]],
    [
      "T-junctions within a mesh",
      [join([panel(-4, -4, 0.1, 4), panel(0.1, -4, 4, 0.07), panel(0.1, 0.07, 4, 4)])],
    ],
    ["the tip of a cone", fan],
    ["two slabs", [cuboid(box([-4, -4, 0], [0, 4, 0.2])), cuboid(box([0, -4, 0], [4, 4, 0.2]))]],
    ["an overlap at two depths", [panel(-4, -4, 0.3, 4), cuboid(box([-0.3, -4, 1], [4, 4, 1.1]))]],
  ])("fuse across %s", async (_, shapes) => {
    const { stage, shows } = await occluded(walls(shapes));
    const random = new Random(2);
    for (let i = 0; i < 25; i++) {
      const eye: Point = [random.between(-1, 1), random.between(-1, 1), -random.between(2, 40)];
      stage.look(eye, [random.between(-1, 1), random.between(-1, 1), 5]);
      expect([eye, shows()]).toEqual([eye, false]);
    }
  });

  test.each(HEAD_ON)("never hide themselves, or what lies on them (%s)", async (projection) => {
    const decals = [0, 0.001].map((lift) =>
      mesh(`decal ${lift}`, panel(-0.4, -0.4, 0.4, 0.4), { position: [lift * 1000, 0, -lift] }),
    );
    for (const position of [ORIGIN, [4000, 0, 3000]]) {
      const made = yard([wall(), wall("wall twin"), ...decals], { projection });
      const { stage } = made;
      stage.root.position.fromArray(position);
      stage.root.rotation.y = 0.4;
      await occlude(made);
      for (const eye of [
        [0, 0, -4],
        [1, 2, -150],
        [30, 3, -20],
      ] as Point[]) {
        const drawn = stage.look(eye, [0.5, 0, 0]).drawn();
        expect(drawn).toEqual(expect.arrayContaining(["wall", "wall twin", "decal 0", "decal 0.001"]));
        if (eye[0] === 0) expect(drawn).not.toContain("crate");
      }
    }
  });

  test("keep a large block that shows through an opening, to the corners of the screen", async () => {
    const pierced = cuboid(box([-40, -40, 0], [40, 40, 0.2]), [box([-0.5, -1, 0], [0.5, 1, 0.2])]);
    const block = mesh("block", cuboid(box([-10, -10, 6], [10, 10, 14])));
    const { stage, shows } = await occluded([...walls([pierced]), block]);
    for (let x = -8; x <= 8; x += 2) {
      for (let y = -6; y <= 6; y += 2) {
        stage.look(EYE, [x, y, 0]);
        expect([x, y, shows("block")]).toEqual([x, y, true]);
      }
    }
    stage.look(EYE, [30, 0, 0]);
    expect(shows("block")).toBe(false);
  });

  test("do not hide abutting floor tiles under an orthographic zoom", async () => {
    const shape = cuboid(box([0, -0.2, 0], [3, 0, 3]));
    const tiles = Array.from({ length: 16 }, (_, i) =>
      mesh(`wall ${i}`, shape, { position: [(i % 4) * 3 - 6, 0, (i >> 2) * 3 - 6] }),
    );
    const { stage, shows } = await occluded([...tiles, cube("cellar", [0, -1, 0])], {
      projection: "orthographic",
    });
    for (const eye of [
      [0, 20, -0.01],
      [12, 14, -12],
      [20, 9, 3],
    ] as Point[]) {
      for (const width of [0.5, 2, 7, 24, 300]) {
        setOrthographicWidth(stage.look(eye, ORIGIN).camera, width);
        expect(stage.lost()).toEqual([]);
        expect(shows("cellar")).toBe(false);
      }
    }
  });

  test.each([0.01, 0.3, 1])("show what a near plane at %d lays open", async (near) => {
    const { stage, shows } = await occluded(walls([cuboid(box([-9, -9, 0], [9, 9, 0.1]))]));
    stage.camera.minZ = near;
    for (let z = -1.62; z < 0.3; z += 0.05) {
      for (const turn of [0, 0.5]) {
        stage.look([0, 0, z], [turn, 0, z + 1]);
        expect(stage.lost()).toEqual([]);
        if (turn === 0) expect([z, shows()]).toEqual([z, z + near > 0]);
      }
    }
  });
});

test("a polygon's keyhole stays open at 50 m", () => {
  const { stage, place, shows } = yard();
  place({ points: square(4), holePoints: square(0.0025) });
  stage.look([0, 0, -50], [3, 2, 0]);
  expect(shows()).toBe(true);
  stage.look([5, 0, -50], ORIGIN);
  expect(shows()).toBe(false);
});

test("spheres, a box and a baked wall fuse, where none would do alone", async () => {
  const { place, shows } = await bakedYard([mesh("wall", panel(-3, -3, 3, -0.05))]);
  const occluders = [
    place({ spheres: [{ center: new Vector3(-1.9, 0, 0), radius: 2 }] }),
    place({ size: new Vector3(2, 2, 0.2) }, [1, 0.9, 1]),
  ];
  expect(shows()).toBe(false);
  for (const occluder of occluders) {
    occluder.active = false;
    expect(shows()).toBe(true);
    occluder.active = true;
  }
});

test("a baked mesh is drawn when only a part too small to bake shows", async () => {
  const flagpole = join([panel(-1, -1, 1, 1), panel(5, 0, 5.1, 0.1)]);
  const nodes: LevelNode[] = [wall(), group("behind", [mesh("flagpole", flagpole)], { position: [0, 0, 2] })];
  const { stage, shows } = await bakedYard(nodes);
  expect(shows("flagpole")).toBe(true);
  stage.look([0, 0, -2], [0, 0, 0]);
  expect(shows("flagpole")).toBe(false);
});

test.each([0, 1, 2])(
  "a baked mesh that its parent squashes flat along axis %i is still drawn",
  async (axis) => {
    const scaling = [0, 1, 2].map((k) => (k === axis ? 0 : 1)) as Point;
    const { stage } = await bakedYard([
      wall(),
      group("press", [cube("rug", ORIGIN, 2)], { position: [2, 2, -3], scaling }),
    ]);
    for (const eye of [EYE, [6, 6, -9], [-3, 5, 4]] as Point[])
      expect(stage.look(eye, [2, 2, -3]).lost()).toEqual([]);
  },
);

test.each(WAYS)(
  "a %s wall with a scale of zero, which Babylon does not draw, hides nothing",
  async (_, occlude) => {
    const made = yard([wall("wall", { scaling: [1, 1, 0] })]);
    made.paint("wall", { backFaceCulling: false });
    await occlude(made);
    expect([made.shows("wall"), made.shows()]).toEqual([false, true]);
  },
);
