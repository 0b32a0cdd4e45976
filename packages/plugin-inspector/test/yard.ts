import { box, boxAround, type Point } from "../../plugin-core/test/support/levels/boxes.js";
import { group, type LevelNode } from "../../plugin-core/test/support/levels/level-node.js";
import { block } from "../../plugin-core/test/support/levels/room-kit.js";

export const ACROSS_THE_YARD: [Point, Point] = [
  [0, 1.5, 14],
  [0, 1.5, 0],
];

/**
 * A level with no rooms, where a barn stands before a well. Of its occluders, the rock is too small to hide the
 * barrel and is far from its node, and the fence hides the cart with one of its upper corners.
 */
export function yard({ withOccluders = false } = {}): LevelNode {
  const occluders = [
    group("occluder_rock", [], { position: [-2, 0, 0], extras: { spheres: [0, 1.5, 0, 0.5] } }),
    group("occluder_fence", [], { position: [2, 1.5, 0], extras: { occluder_shape: "polygon" } }),
  ];
  return group("level", [
    block("ground", box([-12, -1, -16], [12, -0.5, 16])),
    block("barn", box([-1.5, -0.5, -9], [1.5, 4, -7])),
    block("well", boxAround([0, 1, -12], 1)),
    block("barrel", boxAround([-3.3, 1.5, -4], 0.5)),
    block("cart", boxAround([3.45, 2.4, -4], 0.4)),
    ...(withOccluders ? occluders : []),
  ]);
}
