import { buildSharedPvs, type ShareWork } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { deserialize, serialize } from "node:v8";
import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { PLANTED_FAULTS } from "../support/levels/planted-faults.js";
import { flat } from "../support/levels/samples.js";

/** Works in another order than one thread does, and copies each result as `postMessage` would. */
const backwards: ShareWork = async (count, work) =>
  Array.from({ length: count }, (_, i) => deserialize(serialize(work(count - 1 - i)))).reverse();

/** Nodes by name, and points as text. */
const describe = (report: object) =>
  JSON.stringify(report, (_, value) => value?.node?.name ?? (value?.getScene ? value.name : value));

test.each(Object.entries(PLANTED_FAULTS))(
  "a shared audit of %s gives the same report",
  async (_, { level }) => {
    const audit = (share?: ShareWork) =>
      auditLevel(convertLevel(level()).manager, { viewpointsPerRoom: 12, share });
    const report = await audit(backwards);
    expect(report.leaks).toHaveLength(1);
    expect(describe(report)).toBe(describe(await audit()));
  },
);

test("sets that were worked out for another copy of the level give the same PVS", async () => {
  const [worker, main, alone] = [1, 2, 3].map(() => convertLevel(flat()).manager);
  let results: never[] = [];
  await buildSharedPvs(worker, async (count, work) => (results = (await backwards(count, work)) as never[]));
  await buildSharedPvs(main, async () => results);
  const shares: number[] = [];
  await main.pvs.buildAsync({ onProgress: (share) => shares.push(share) });
  expect(shares).toEqual([1]);
  expect(main.pvs.serialize()).toEqual(alone.pvs.serialize());
});

test("shared sets are dropped if the level changes before they arrive", async () => {
  const { manager } = convertLevel(flat());
  await buildSharedPvs(manager, async (count, work) => {
    const results = await backwards(count, work);
    for (const { node } of [...manager.portals]) node.dispose();
    return results;
  });
  expect(manager.rooms.map((room) => manager.pvs.getVisibleFrom(room).length)).toEqual([1, 1, 1]);
});

test("too few results are refused", async () => {
  const { manager } = convertLevel(flat());
  const share = async () => [];
  await expect(auditLevel(manager, { share })).rejects.toThrow(/one result for each room/);
  await expect(buildSharedPvs(manager, share)).rejects.toThrow(/one result for each room/);
});
