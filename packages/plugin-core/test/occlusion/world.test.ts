import { World, type OccluderFaces, type ViewOptions } from "@babylon-portals/core/world";
import { describe, expect, test } from "@jest/globals";
import { Random, seeds } from "../support/random.js";
import { EAST, NEAR, viewFrom, type Lens } from "../world/matrices.js";

const SEED_COUNT = Number(process.env.SEEDS ?? 4);

/** A square across the X axis that faces west. */
const wallAt = (x: number, half = 2): OccluderFaces => ({
  positions: [x, -half, -half, x, -half, half, x, half, half, x, half, -half],
  faces: [[0, 1, 2, 3]],
});
const moved = (x: number, y: number, z: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

function seenFromOrigin(world: World, options?: ViewOptions & Lens): number[] {
  world.commit();
  const { data, length } = world.cull(viewFrom([0, 0, 0], EAST, options), options).objects;
  return Array.from(data.subarray(0, length));
}

function worldWithCrate(...given: ConstructorParameters<typeof World>) {
  const world = new World(...given);
  const crate = world.createObject({ bounds: [9, -1, -1, 10, 1, 1] });
  const addWall = (rest: number[] | null = null) => {
    const wall = world.createObject({ bounds: [5, -2, -2, 5, 2, 2] });
    world.occluders.setSurface(wall, { faces: wallAt(5), rest });
    return wall;
  };
  return {
    world,
    crate,
    addWall,
    shows: (options?: ViewOptions) => seenFromOrigin(world, options).includes(crate),
  };
}

test("an occluder is created, moved, switched, reshaped and removed", () => {
  const { world, crate, shows } = worldWithCrate();
  const handle = world.occluders.create({ faces: wallAt(5) });
  expect(shows()).toBe(false);
  expect(world.explain(crate, viewFrom([0, 0, 0], EAST)).reason).toBe("occluded");
  for (const [change, isShown] of [
    [{ transform: moved(0, 0, 3) }, true],
    [{ transform: moved(1, 0, 0) }, false],
    [{ active: false }, true],
    [{ active: true }, false],
    [{ faces: { ...wallAt(5), faces: [[3, 2, 1, 0]] } }, true],
    [{ twoSided: true }, false],
    [{ faces: null }, true],
    [{ spheres: [4, 0, 0, 1.5] }, false],
  ] as const) {
    world.occluders.update(handle, change);
    expect([change, shows()]).toEqual([change, isShown]);
  }
  world.occluders.remove(handle);
  expect(shows()).toBe(true);
  expect(() => world.occluders.update(handle, {})).toThrow();
});

test("a bad description throws, and changes nothing", () => {
  const { world, shows } = worldWithCrate();
  const handle = world.occluders.create({ faces: wallAt(5) });
  for (const bad of [
    { transform: [1, 2, 3] },
    { transform: moved(NaN, 0, 0) },
    { spheres: [0, 0, 0] },
    { spheres: [0, 0, 0, -1] },
    { faces: { ...wallAt(5), faces: [[0, 1, 4]] } },
    { faces: wallAt(Infinity) },
  ]) {
    expect(() => world.occluders.create(bad)).toThrow(RangeError);
    expect(() => world.occluders.update(handle, { active: false, ...bad })).toThrow(RangeError);
  }
  expect(shows()).toBe(false);
  const roamer = world.createObject({ bounds: [0, 0, 0, 1, 1, 1], roaming: true });
  expect(() => world.occluders.setSurface(roamer, { faces: wallAt(5), rest: null })).toThrow(RangeError);
});

test("a view chooses which occluders it uses", () => {
  const { world, addWall, shows } = worldWithCrate();
  const uses = () => (["all", "placed", "none"] as const).map((occluders) => shows({ occluders }));
  addWall();
  expect(uses()).toEqual([false, true, true]);
  world.occluders.create({ faces: wallAt(6) });
  expect(uses()).toEqual([false, false, true]);
});

test.each<[string, (world: World, wall: number) => void]>([
  ["unset", (world, wall) => world.occluders.setSurface(wall, null)],
  ["moved", (world, wall) => world.moveObject(wall, [5, 8, 8, 5, 9, 9])],
  ["removed", (world, wall) => world.removeObject(wall)],
])("a surface stops occluding when it is %s, time after time", (_, undo) => {
  const { world, addWall, shows } = worldWithCrate();
  for (let i = 0; i < 20; i++) {
    const wall = addWall();
    expect(shows()).toBe(false);
    undo(world, wall);
    expect(shows()).toBe(true);
  }
});

test("a surface occludes only while its owner confirms it", () => {
  let isTrue = true;
  const { addWall, shows } = worldWithCrate({ confirmSurface: () => isTrue });
  addWall();
  expect(shows()).toBe(false);
  isTrue = false;
  expect(shows()).toBe(true);
});

describe("whatever a ray reaches past random spheres and triangles is kept", () => {
  type Vector = number[];
  const minus = (a: Vector, b: Vector) => a.map((value, k) => value - b[k]);
  const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cross = (a: Vector, b: Vector) => [1, 2, 0].map((u) => a[u] * b[(u + 1) % 3] - a[(u + 1) % 3] * b[u]);

  function meetsSphere(from: Vector, to: Vector, [x, y, z, radius]: Vector): boolean {
    const [along, towards] = [minus(to, from), minus([x, y, z], from)];
    const t = Math.min(Math.max(dot(along, towards) / dot(along, along), 0), 1);
    const gap = towards.map((value, k) => value - along[k] * t);
    return dot(gap, gap) <= radius * radius;
  }

  function meetsTriangle(from: Vector, to: Vector, corners: Vector[]): boolean {
    const [a, b, c] = corners.map((corner) => minus(corner, from));
    const along = minus(to, from);
    const shares = [cross(b, c), cross(c, a), cross(a, b)].map(
      (side) => dot(side, along) / dot(cross(a, b), c),
    );
    return shares.every((share) => share >= 0) && shares[0] + shares[1] + shares[2] >= 1;
  }

  const LENSES: Lens[] = [
    {},
    { halfWidth: 12 },
    { zeroToOne: true },
    { reversed: true, zeroToOne: true },
    { halfWidth: 12, reversed: true },
  ];

  test.each(LENSES.flatMap((lens, i) => seeds(SEED_COUNT, 1000 * i).map((seed) => [lens, seed] as const)))(
    "%j, seed %i",
    (lens, seed) => {
      const random = new Random(seed);
      const near = (centre: Vector, reach: number) =>
        centre.map((value) => value + random.between(-reach, reach));
      const world = new World({ useWebAssembly: seed % 2 === 0 });
      world.maxOccluders = 100;
      const spheres = seeds(6).map(() => [...near([14, 0, 0], 8), random.between(1, 4)]);
      const triangles = seeds(50).map(() => {
        const centre = near([10, 0, 0], 9);
        return seeds(3).map(() => near(centre, 6));
      });
      for (const each of spheres) world.occluders.create({ spheres: each });
      for (const corners of triangles)
        world.occluders.create({ faces: { positions: corners.flat(), faces: [[0, 1, 2]] }, twoSided: true });
      const boxes = seeds(200).map(() => {
        const least = near([20, 0, 0], 8);
        return [...least, ...least.map((value) => value + random.between(0, 1.5))];
      });
      const objects = boxes.map((bounds, i) => world.createObject({ bounds, roaming: i % 4 === 0 }));

      const seen = new Set(seenFromOrigin(world, lens));
      const inFrustum = seenFromOrigin(world, { ...lens, occluders: "none" });
      const culled = inFrustum.filter((object) => !seen.has(object));
      const isReached = (point: Vector) => {
        const [x, y, z] = point;
        if (Math.max(Math.abs(y), Math.abs(z)) > (lens.halfWidth ?? x)) return false;
        const from = lens.halfWidth ? [NEAR, y, z] : point.map((value) => (value * NEAR) / x);
        return (
          !spheres.some((each) => meetsSphere(from, point, each)) &&
          !triangles.some((each) => meetsTriangle(from, point, each))
        );
      };
      const lost = culled.filter((object) => {
        const box = boxes[objects.indexOf(object)];
        // Corners and edges are what peep out.
        const share = () => random.pick([0, 1, random.next()]);
        return seeds(24).some(() =>
          isReached([0, 1, 2].map((k) => box[k] + (box[k + 3] - box[k]) * share())),
        );
      });
      expect(lost).toEqual([]);
      expect(culled.length).toBeGreaterThan(inFrustum.length / 10);
    },
  );
});
