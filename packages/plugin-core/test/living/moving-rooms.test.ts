import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { setPortalMode } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { unloadIntoContainer } from "../support/containers.js";
import { convertLevel, convertStage } from "../support/converted.js";
import { box } from "../support/levels/boxes.js";
import { corridor, middleOf } from "../support/levels/corridor.js";
import { find, group } from "../support/levels/level-node.js";
import { randomLevel } from "../support/levels/random-level.js";
import { crate, opening, portal, room } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, flatDoor } from "../support/levels/samples.js";
import { poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { stageLevel } from "../support/stage.js";
import { survey } from "../support/survey.js";

describe("streaming", () => {
  test("links a portal on the frame that its room arrives, and unlinks it when that goes", () => {
    const level = flat();
    const study = level.children!.pop()!;
    const { stage, manager, links } = convertLevel(level);
    stage.look(...DOWN_THE_FLAT).drawn();
    stage.add("level", study);
    expect(stage.drawn().filter((name) => name === "desk" || name === "safe")).toEqual(["desk"]);
    expect(links()).toContain("room_kitchen > room_study");
    expect(manager.diagnostics).toEqual([]);
    stage.node("room_study").dispose();
    expect(links()).not.toContain("room_kitchen > room_study");
  });

  test("leaves a room in its container out of a new conversion, though it still has a parent in the scene", () => {
    const { stage, manager } = convertLevel(flat());
    unloadIntoContainer(stage.node("room_study"));
    manager.convert();
    expect(manager.rooms.map(({ name }) => name)).toEqual(["hall", "kitchen"]);
  });

  test("keeps every frame right while three rooms, the camera's among them, go and come 12 times", () => {
    const level = corridor([3, 3, 3, 3]);
    const { stage, manager, links } = convertLevel(level);
    const before = { drawn: stage.look(middleOf(4), middleOf(0)).drawn().sort(), links: links() };
    for (let cycle = 0; cycle < 12; cycle++) {
      const restorers = ["room_r2", "room_r3", "room_r4"].map((name, index) => {
        if ((cycle + index) % 2 === 0) {
          const container = unloadIntoContainer(stage.node(name));
          return () => container.addAllToScene();
        }
        stage.node(name).dispose();
        return () => stage.add("level", find(level, name));
      });
      expect([stage.lost(), manager.rooms.length]).toEqual([[], 2]);
      for (const restore of restorers) restore();
      expect({ drawn: stage.drawn().sort(), links: links() }).toEqual(before);
    }
  });
});

describe("a lift", () => {
  /** A car that opens west, onto the lower landing at first and onto the upper one 4 higher. */
  function liftShaft() {
    const [lower, upper] = [flatDoor(0), opening(0, [6, 4, 2.5], [6, 6, 3.5])];
    return group("level", [
      room("lower", [flatAir(0)], { openings: [lower] }, crate("mat", [2, 1, 3])),
      room("upper", [box([0, 4, 0], [6, 7, 6])], { openings: [upper] }, crate("plant", [2, 5, 3])),
      room(
        "car",
        [flatAir(1)],
        { openings: [lower] },
        portal("portal_", lower, -1),
        crate("panel", [11, 1, 3]),
      ),
    ]);
  }

  test.each(["marked", "unmarked"])(
    "that is %s takes its hull, portal and contents to the next landing",
    (how) => {
      const stage = stageLevel(liftShaft());
      const car = stage.node("room_car");
      if (how === "marked") setPortalMode(car, "roaming");
      const { manager, links } = convertStage(stage);
      expect(links()).toEqual(["room_car > room_lower"]);
      const losses = seeds(17, 0).flatMap((step) => {
        car.position.y = step / 4;
        return stage.look([8, 1.5 + step / 4, 3], [12, 1 + step / 4, 3]).lost();
      });
      expect(losses).toEqual([]);
      expect(links()).toEqual(["room_car > room_upper"]);
      expect(manager.roomAt(new Vector3(9, 5, 3))?.name).toBe("car");
      expect(manager.roomAt(new Vector3(9, 1, 3))).toBeNull();
      expect(
        stage
          .look([10, 5.5, 3], [0, 4, 3])
          .drawn()
          .filter((name) => /mat|plant/.test(name)),
      ).toEqual(["plant"]);
      expect(stage.look([4, 5.5, 3], [12, 5, 3]).drawn()).toContain("panel");
      expect(manager.diagnostics.map(({ code }) => code)).not.toContain("static-moved");
    },
  );

  test("that is marked shows on the frame that it arrives, to a camera on the landing", () => {
    const stage = stageLevel(liftShaft()).look([4, 5.5, 3], [12, 5, 3]);
    setPortalMode(stage.node("room_car"), "roaming");
    convertStage(stage, { pvsMode: "partial" });
    seeds(3).forEach(() => stage.drawn());
    stage.node("room_car").position.y = 4;
    expect(stage.drawn()).toContain("panel");
  });
});

describe("a building that moves and turns on every frame loses nothing and still culls", () => {
  test.each(seeds(Number(process.env.SEEDS ?? 3), 500))("seed %i", (seed) => {
    const { root, plan } = randomLevel(seed, { size: [3, 1, 3] });
    const { stage, links } = convertLevel(root, { pvsMode: seed % 2 ? "partial" : "disabled" });
    const random = new Random(seed);
    const before = links();
    const frames = seeds(30).map(() => {
      stage.root.position.addInPlaceFromFloats(0.7, 0.1, -0.4);
      stage.root.rotation.y += 0.13;
      stage.root.computeWorldMatrix(true);
      return survey(stage, [poseInRoom(random, plan, 0.6)]);
    });
    expect(frames.flatMap(({ losses }) => losses)).toEqual([]);
    expect(frames.reduce((sum, { drawnShare }) => sum + drawnShare, 0) / frames.length).toBeLessThan(0.7);
    expect(links()).toEqual(before);
  });
});
