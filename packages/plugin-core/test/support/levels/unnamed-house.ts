import { box, grow } from "./boxes.js";
import { group, type LevelNode, mesh } from "./level-node.js";
import { crate, lining, opening, walls } from "./room-kit.js";
import { cuboid } from "./shapes.js";

/**
 * A house with no rooms named in it: an L of 56 m², a door at x = 10, and a study of 16 m² with a window to the east.
 *
 *     z=8 +----+
 *         |    |
 *     z=4 |    +-----+-------+
 *         | lounge     study   window
 *     z=0 +----------+-------+
 *        x=0   4     10      14.25
 */
export function unnamedHouse(): LevelNode {
  const door = opening(0, [10, 0, 1.5], [10.25, 2, 2.5]);
  const window = opening(0, [14.25, 1, 1.5], [14.5, 2, 2.5]);
  const options = { openings: [door, window] };
  return group("level", [
    ...walls("lounge", [box([0, 0, 0], [10, 3, 4]), box([0, 0, 4], [4, 3, 8])], options),
    ...walls("study", [box([10.25, 0, 0], [14.25, 3, 4])], options),
    ...lining("doorway", door),
    ...lining("window frame", window),
    mesh("facade", cuboid(grow(box([0, 0, 0], [14.25, 3, 8]), 0.25), [window])),
    crate("safe", [13, 0.5, 3.5]),
  ]);
}
