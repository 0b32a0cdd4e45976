import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { group } from "../support/levels/level-node.js";
import { crate, lining, opening, portal, room } from "../support/levels/room-kit.js";
import { flatAir, flatDoor } from "../support/levels/samples.js";
import { survey, walk } from "../support/survey.js";

const STYLES = [
  ["sheets", 0, 0],
  ["spaced sheets", 0.2, 0],
  ["solid walls", 0.2, 0.1],
];

const cases = STYLES.flatMap((style) =>
  [-0.3, 0.3].flatMap((setBack) => [0, 0.2].map((margin) => [...style, setBack, margin])),
);

test.each(cases)(
  "an eye is always in a room: %s, %d apart, %d thick, portal set back %d, %d too large",
  (_, spacing, thickness, setBack, margin) => {
    const door = flatDoor(0, spacing);
    const x = (setBack < 0 ? door.min[0] : door.max[0]) + setBack;
    const options = { openings: [door], thickness };
    const marker = portal(
      "portal_kitchen",
      opening(0, [x, 0, 2.5 - margin], [x, 2 + margin, 3.5 + margin]),
      1,
    );
    const { stage, manager } = convertLevel(
      group("level", [
        room("hall", [flatAir(0, spacing)], options, marker, ...(thickness ? [] : lining("doorway", door))),
        room("kitchen", [flatAir(1, spacing)], options, crate("table", [9, 0.5, 3])),
      ]),
    );
    const poses = walk(
      [5.405, 1.5, 3],
      [6.805, 1.5, 3],
      [
        [1, 0, 0],
        [-1, 0, 0],
      ],
    );
    const inNoRoom = poses.filter(({ eye }) => !manager.roomAt(stage.toWorld(eye)));
    expect(inNoRoom.map(({ eye }) => eye[0].toFixed(3))).toEqual([]);
    expect(survey(stage, poses).losses).toEqual([]);
  },
);
