import { expect, test } from "@jest/globals";
import { Comparison } from "../src/stage/comparison.js";

/** Draws a minute of frames that take 10 ms with culling and `offMs` without. */
function drawMinute(offMs, whyNoComparison = null) {
  const [samples, spent] = [[], { on: 0, off: 0 }];
  let took = 10;
  const render = (culling) => {
    took = culling ? 10 : offMs;
    spent[culling ? "on" : "off"] += took;
    return { renderMs: took, drawCalls: 0, meshes: 0 };
  };
  const comparison = new Comparison({ manager: { active: true }, whyNoComparison, render }, (each) =>
    samples.push(each),
  );
  while (spent.on + spent.off < 60_000) comparison.drawFrame(took);
  return { samples, off: samples.filter(({ culling }) => !culling), spent };
}

test("the other setting is measured again and again, each frame with its own time", () => {
  const { samples, off } = drawMinute(40);
  expect(off.length).toBeGreaterThan(25);
  expect(samples.filter(({ renderMs, intervalMs }) => renderMs !== intervalMs)).toEqual([]);
});

test("a very slow setting takes under a tenth of the time", () => {
  const { off, spent } = drawMinute(500);
  expect(off.length).toBeGreaterThan(2);
  expect(spent.off).toBeLessThan(6000);
});

test("a level that cannot be compared is never drawn unculled", () => {
  expect(drawMinute(40, "Too slow.").spent.off).toBe(0);
});
