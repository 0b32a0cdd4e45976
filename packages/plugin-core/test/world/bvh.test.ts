import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { Bvh } from "../../src/geometry/bvh.js";
import { BoxVolume } from "../../src/geometry/box.js";
import { IntList } from "../../src/util/int-list.js";

const CAPACITY = 200;

function roundsWithin(span: number) {
  const place = fc.nat(span);
  const size = fc.nat(8);
  const box = fc
    .tuple(place, place, place, size, size, size)
    .map(([x, y, z, w, h, d]) => [x, y, z, x + w, y + h, z + d]);
  const round = fc.record({
    // Each removes its item if that is in the index, and otherwise adds it with this box.
    toggles: fc.array(fc.tuple(fc.nat(CAPACITY - 1), box), { maxLength: 150, size: "max" }),
    optimizes: fc.boolean(),
    queries: fc.array(box, { minLength: 4, maxLength: 4 }),
  });
  return fc.noBias(fc.array(round, { minLength: 6, maxLength: 6 }));
}

test.each([0, 20])("finds what a linear scan finds, with boxes up to %d apart", (span) => {
  fc.assert(
    fc.property(roundsWithin(span), (rounds) => {
      const bounds = new Float32Array(CAPACITY * 6);
      const index = new Bvh({ bounds });
      const held = new Map<number, number[]>();
      for (const { toggles, optimizes, queries } of rounds) {
        for (const [item, box] of toggles) {
          if (held.delete(item)) {
            index.remove(item);
          } else {
            held.set(item, box);
            bounds.set(box, item * 6);
            index.add(item);
          }
        }
        if (optimizes) index.optimize();
        expect(index.size).toBe(held.size);
        for (const query of queries) {
          const found = new IntList();
          index.collect(new BoxVolume().set(Float64Array.from(query), 0), found);
          const scanned = [...held].filter(([, box]) =>
            [0, 1, 2].every((k) => box[k] <= query[k + 3] && query[k] <= box[k + 3]),
          );
          expect(found.toArray().sort()).toEqual(scanned.map(([item]) => item).sort());
        }
      }
    }),
    { seed: 1, numRuns: 20 },
  );
});
