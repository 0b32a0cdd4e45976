import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { configureNode, type PortalMode, setPortalMode } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { box, type Point } from "../support/levels/boxes.js";
import { add, edit, group } from "../support/levels/level-node.js";
import { crate, opening, portal, room } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, houseInField } from "../support/levels/samples.js";
import { slide } from "../support/props.js";
import { seeds } from "../support/random.js";
import { stageLevel } from "../support/stage.js";

const IN_PLAIN_VIEW: Point = [5, 1.5, 3];
const roaming = { extras: { portal_mode: "roaming" } };

/** The flat, with a drone on a shelf that is in the frustum but behind a wall, and too much else to sweep at once. */
function flatWithDrone(clutter = 150) {
  const boxes = seeds(clutter).map((n) => crate(`clutter ${n}`, [15, 1, 5]));
  const level = add(flat(), "room_kitchen", group("shelf", [crate("drone", [9, 2, 5.5])]));
  return add(level, "room_study", ...boxes);
}

/** Tells a mode by what it does, as the API does not say it. */
function behaviourOfDrone({ stage, manager }: ReturnType<typeof convertStage>): string {
  const drone = stage.mesh("drone");
  if (
    stage
      .look(...DOWN_THE_FLAT)
      .drawn()
      .includes("drone")
  )
    return manager.explain(drone).reason;
  drone.position.fromArray(IN_PLAIN_VIEW);
  const isFollowed = stage.drawn().includes("drone");
  seeds(30).forEach(() => stage.drawn());
  if (manager.diagnostics.some(({ code }) => code === "static-moved")) return "reported when it moves";
  return isFollowed ? "followed" : "lost";
}

const BEHAVIOURS: [PortalMode, string][] = [
  ["static", "reported when it moves"],
  ["dynamic", "followed"],
  ["roaming", "followed"],
  ["global", "global"],
  ["ignore", "not-managed"],
];

describe.each(BEHAVIOURS)("the mode %s", (mode, behaviour) => {
  test("is inherited from the extras of a parent", () => {
    const level = edit(flatWithDrone(0), { shelf: { extras: { portal_mode: mode } } });
    expect(behaviourOfDrone(convertLevel(level))).toBe(behaviour);
  });

  test("is inherited from a call on a parent while running", () => {
    const converted = convertLevel(flatWithDrone(60));
    converted.stage.look(...DOWN_THE_FLAT).drawn();
    setPortalMode(converted.stage.node("shelf"), mode);
    expect(behaviourOfDrone(converted)).toBe(behaviour);
  });

  test("on the mesh itself wins over its parent's", () => {
    const stage = stageLevel(flatWithDrone(0));
    setPortalMode(stage.node("shelf"), mode === "global" ? "ignore" : "global");
    setPortalMode(stage.node("drone"), mode);
    expect(behaviourOfDrone(convertStage(stage))).toBe(behaviour);
  });
});

test("a mode of null goes back to the parent's, and an unknown one is refused", () => {
  const converted = convertLevel(edit(flatWithDrone(0), { shelf: roaming }));
  const drone = converted.stage.node("drone");
  setPortalMode(drone, "global");
  setPortalMode(drone, null);
  expect(() => setPortalMode(drone, "flying" as PortalMode)).toThrow();
  expect(behaviourOfDrone(converted)).toBe("followed");
});

test.each(["before", "after"])(
  "a mesh whose parent is animated from %s conversion walks into view on time",
  (when) => {
    const stage = stageLevel(flatWithDrone()).look(...DOWN_THE_FLAT);
    const start = () => slide([stage.node("shelf")], "z", -10).play();
    if (when === "before") start();
    const { manager } = convertStage(stage);
    expect(stage.drawn()).not.toContain("drone");
    if (when === "after") start();
    expect(seeds(16).flatMap(() => stage.lost())).toEqual([]);
    expect(stage.visible()).toContain("drone");
    expect(manager.diagnostics).toEqual([]);
  },
);

describe("a static mesh", () => {
  test.each([0, 137, 290, 469])(
    "that moves unseen is caught within 30 frames among 500: number %i",
    (index) => {
      const { stage, manager } = convertLevel(flatWithDrone(474));
      expect(stage.scene.meshes.length).toBeGreaterThanOrEqual(500);
      const reported: unknown[] = [];
      manager.onDiagnosticObservable.add(({ code, node }) => reported.push([code, node?.name]));
      seeds(3).forEach(() => stage.look([3, 1.5, 3], [0, 1.5, 3]).drawn());
      const mover = stage.mesh(`clutter ${index + 1}`);
      mover.position.set(1, 1.5, 3);
      expect(
        seeds(30)
          .map(() => stage.drawn())
          .at(-1),
      ).toContain(mover.name);
      expect(reported).toEqual([["static-moved", mover.name]]);

      mover.position.set(15, 1.5, 1);
      expect(stage.look([13, 1.5, 1], [18, 1.5, 1]).drawn()).toContain(mover.name);
    },
  );

  test("whose matrix is merely recomputed is not reported", () => {
    const { stage, manager } = convertLevel(flat());
    for (let frame = 0; frame < 10; frame++) {
      for (const mesh of stage.scene.meshes) mesh.computeWorldMatrix(true);
      stage.look(...DOWN_THE_FLAT).drawn();
    }
    expect(manager.diagnostics).toEqual([]);
  });
});

describe("a roamer", () => {
  function withRoamer(options = {}) {
    const converted = convertLevel(edit(flatWithDrone(0), { drone: roaming }), options);
    converted.stage.look(...DOWN_THE_FLAT).drawn();
    return { ...converted, drone: converted.stage.mesh("drone") };
  }

  test.each([[[1, 5]], [[5, 1]]])("behind one of the windows at %j is drawn exactly once", (windowsAt) => {
    const openings = windowsAt.map((z) => opening(0, [6, 1, z - 0.5], [6, 2, z + 0.5]));
    const level = group("level", [
      room("a", [flatAir(0)], { openings }, ...openings.map((gap, i) => portal(`portal_b*${i}`, gap, 1))),
      room("b", [flatAir(1)], { openings }, crate("drone", [7, 1.5, 5.3], roaming)),
    ]);
    const { stage } = convertLevel(level);
    const drawn = stage.look([1, 1.5, 3], [6, 1.5, 3]).drawn();
    expect(drawn.filter((name) => name === "drone")).toHaveLength(1);
  });

  test("is drawn without moving once it is put back below another parent, or replaced", () => {
    const { stage, drone } = withRoamer();
    drone.position.set(8, 1.5, 3);
    stage.drawn();
    stage.scene.removeMesh(drone);
    stage.drawn();
    drone.parent = stage.node("room_study");
    stage.scene.addMesh(drone);
    expect(stage.drawn()).toContain("drone");
    drone.dispose();
    stage.add("room_hall", crate("successor", [8, 1.5, 3]));
    expect(stage.drawn()).toContain("successor");
  });

  test("is carried into view by a new parent", () => {
    const { stage, drone } = withRoamer();
    const carrier = new TransformNode("carrier", stage.scene);
    carrier.position.set(-4, -0.5, -2.5);
    drone.parent = carrier;
    expect(stage.drawn()).toContain("drone");
  });

  test("in a doorway is in both rooms, and is drawn from either while the door is shut", () => {
    const { stage, drone, roomsOf, portal } = withRoamer();
    portal("portal_kitchen").active = false;
    drone.position.set(6.2, 1.5, 3);
    expect(stage.drawn()).toContain("drone");
    expect(stage.look([9, 1.5, 3], [0, 1.5, 3]).drawn()).toContain("drone");
    expect(roomsOf("drone")).toEqual(["room_hall", "room_kitchen"]);
  });

  test.each([
    [0, ["room_kitchen"]],
    [2, ["room_hall", "room_kitchen"]],
  ])("near a door, with an expansion margin of %i, is listed in %j", (roamingExpansionMargin, rooms) => {
    const { stage, drone, roomsOf } = withRoamer({ roamingExpansionMargin });
    drone.position.set(7, 1.5, 3);
    stage.drawn();
    expect(roomsOf("drone")).toEqual(rooms);
  });

  test("is drawn once its extra cull margin reaches into view", () => {
    const { stage, drone } = withRoamer();
    expect(stage.drawn()).not.toContain("drone");
    configureNode(drone, { extraCullMargin: 2 });
    expect(stage.drawn()).toContain("drone");
  });

  test.each([20, 500])("changes rooms as it leaves a house in a field of half-width %i", (reach) => {
    const level = add(houseInField(), "room_bedroom", crate("drone", [2, 1.5, 1.5], roaming));
    add(
      level,
      "room_field",
      ...[-1, 1].flatMap((x) => [-1, 1].map((z) => crate("post", [x * reach, 1, z * reach]))),
    );
    const { stage, manager, roomsOf } = convertLevel(level);
    expect(stage.look([2, 1.5, 12], [2, 1.5, 0]).drawn()).not.toContain("drone");
    expect(manager.getRoomsOf(stage.mesh("drone"))[0].name).toBe("bedroom");
    const losses = seeds(20).flatMap(() => ((stage.mesh("drone").position.z += 0.2), stage.lost()));
    expect([losses, roomsOf("drone")]).toEqual([[], ["room_field"]]);
  });

  describe("where two rooms overlap", () => {
    function overlapping() {
      const hull = (name: string, x: number) =>
        group(name, [crate(`bound_${name}`, [x, 1.5, 3], { scaling: [16, 6, 12] })]);
      const floor = room("elsewhere", [box([30, 0, 0], [36, 3, 6])], {});
      return stageLevel(
        group("level", [
          hull("room_west", 4),
          hull("room_east", 8),
          floor,
          crate("drone", [6, 1.5, 3], roaming),
        ]),
      );
    }

    test.each([
      ["west", 1],
      ["east", 11],
    ])("stays in the %s one that it came from", (name, x) => {
      const { stage, manager } = convertStage(overlapping());
      for (const at of [x, 6]) {
        stage.mesh("drone").position.x = at;
        stage.look(...DOWN_THE_FLAT).drawn();
      }
      expect(manager.getRoomsOf(stage.mesh("drone"))[0].name).toBe(name);
    });

    test.each(["west", "east"])("starts in the %s one if that is its hint", (roomHint) => {
      const stage = overlapping();
      configureNode(stage.mesh("drone"), { roomHint });
      expect(convertStage(stage).manager.getRoomsOf(stage.mesh("drone"))[0].name).toBe(roomHint);
    });
  });
});
