import { Random as SharedRandom } from "../../../demo-app/scripts/modelling/random.js";

/** Some tests name the seed of a level that once showed a fault. With other constants it gives another level. */
export class Random extends SharedRandom {
  constructor(seed: number) {
    super(Math.imul(seed + 1, 0x9e3779b1), 0x7f4a7c15);
  }
}

/** Put the seed in the test's name, so that a failure can be repeated. */
export function seeds(count: number, first = 1): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}
