import { expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { house, MIDDLES } from "../../../plugin-core/test/finding/house.js";
import { group } from "../../../plugin-core/test/support/levels/level-node.js";
import { DOWN_THE_FLAT } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { download, enter, look, pixelOf, until } from "./actions.js";
import { button, item, openPane, page, row, SLOW, useInspectorPage } from "./driver.js";

/** The ceilings are not drawn from above, so all three floors show. */
const FROM_ABOVE = [
  [9.25, 40, 8],
  [9.25, 0, 3],
];

const untilRooms = (count) => until((wanted) => app.manager.rooms.length === wanted, count);
const clickAt = async (point) => page.mouse.click(...(await pixelOf(point)));
const roomNames = () =>
  page.evaluate((points) => points.map(([x, y, z]) => app.manager.roomAt({ x, y, z })?.name), MIDDLES);

async function start(bytes, view = DOWN_THE_FLAT) {
  await page.evaluate((given) => app.load(given), [...bytes]);
  await look(view);
  await page.evaluate(() => app.open());
  await row("Make Rooms").waitFor();
}

async function choose(label, option) {
  await row(label).getByRole("combobox").click();
  await page.getByRole("option", { name: option, exact: true }).click();
}

async function setField(label, text) {
  await row(label).getByRole("switch").click();
  await enter(row(label).getByRole("textbox"), text);
}

async function save() {
  return (await download(() => button("Unsaved edits").click())).bytes;
}

/** Whether the browser would ask before the page is left. */
const wouldAsk = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

async function describeLevel() {
  const views = [];
  for (const [i, eye] of MIDDLES.entries()) {
    await look([eye, MIDDLES[(i + 1) % 3]]);
    views.push(await page.evaluate(() => app.drawn()));
  }
  const parts = await page.evaluate(() => ({
    rooms: app.manager.rooms
      .map((room) => `${room.name} ${room.priority} in ${room.groups.map(({ name }) => name)}`)
      .sort(),
    portals: app.manager.portals.map(({ room, linkedRoom }) => `${room.name} > ${linkedRoom.name}`).sort(),
    baked: app.manager.bakedOccluderCount,
    faults: app.manager.diagnostics.map(({ code }) => code),
  }));
  return { views, middles: await roomNames(), ...parts };
}

describeInBrowser("authoring a level that has no rooms", () => {
  useInspectorPage();

  test(
    "rooms are found, joined and grouped, and are the same after saving and reloading",
    async () => {
      await start(await writeGlb(house()));
      await button("Find Rooms").click();
      await row("Closed Rooms").getByText("3 of 3", { exact: true }).waitFor();
      await page.getByLabel("Undo: Find rooms").click();
      await untilRooms(0);
      await row("Plan").waitFor({ state: "detached" });
      expect([await page.evaluate(() => app.manager.bakedOccluderCount), await wouldAsk()]).toEqual([
        0,
        false,
      ]);
      await page.getByLabel("Redo: Find rooms").click();
      const [hall, kitchen, study] = await roomNames();

      await row("Plan").getByRole("button", { name: hall, exact: true }).click();
      await choose("Join With", kitchen);
      await row("Closed Rooms").getByText("2 of 2", { exact: true }).waitFor();
      await setField("Name", "lounge");
      await button("New Group").last().click();
      await row("Add Member").waitFor();
      await setField("Name", "wing");
      await setField("Priority", "2");
      await choose("Add Member", study);

      const edited = await describeLevel();
      expect(edited).toMatchObject({
        middles: ["lounge", "lounge", study],
        rooms: ["lounge 2 in wing,storey1", `${study} 2 in wing,storey1`],
        portals: [`lounge > ${study}`],
        faults: [],
      });
      expect(edited.views[0]).not.toContain("safe");
      expect(await wouldAsk()).toBe(true);
      const saved = await save();
      expect(await wouldAsk()).toBe(false);
      await page.reload();
      await until(() => window.app);
      await start(saved);
      expect(await describeLevel()).toEqual(edited);
    },
    SLOW,
  );

  test(
    "the plan drops and gains rooms at once, however lately it was drawn",
    async () => {
      await start(await writeGlb(house()));
      await button("Find Rooms").click();
      await row("Plan").waitFor();
      // With the clock stopped before the last drawing, the time between two drawings never passes.
      await page.evaluate(() => void (performance.now = () => 0));
      try {
        await page.getByLabel("Undo: Find rooms").click();
        await row("Plan").waitFor({ state: "detached" });
        await page.getByLabel("Redo: Find rooms").click();
        const [hall] = await roomNames();
        await row("Plan").getByRole("button", { name: hall, exact: true }).click();
        await row("Join With").waitFor();
      } finally {
        await page.evaluate(() => delete performance.now);
      }
    },
    SLOW,
  );

  test(
    "three rooms and two doors are made by hand in at most 15 clicks",
    async () => {
      await start(await writeGlb(house()), FROM_ABOVE);
      await page.evaluate(() => {
        window.clicks = 0;
        addEventListener("pointerdown", () => window.clicks++, true);
      });
      await button("Add Room").click();
      const floors = await page.evaluate(() => [5, 9.25, 13.5].map((x) => app.pixelOf([x, 0, 1.5])));
      for (const pixel of floors) await page.mouse.click(...pixel);
      await untilRooms(3);
      await button("Click the floor or a wall").click();
      const { portals, middles, faults, views } = await describeLevel();
      const [hall, kitchen, study] = middles;
      expect([portals, faults]).toEqual([[`${kitchen} > ${hall}`, `${study} > ${kitchen}`], []]);
      expect(views[0]).toContain("desk");
      expect(views[0]).not.toContain("safe");
      await row("Closed Rooms").getByText("3 of 3", { exact: true }).waitFor();
      expect(await page.evaluate(() => window.clicks)).toBe(5);

      // A door that is taken out leaves a gap, to which a link leads, and which two more clicks close.
      await page.evaluate(() => app.manager.portals[0].node.dispose());
      await row("Closed Rooms").getByText("1 of 3", { exact: true }).waitFor();
      await row("Closed Rooms").getByRole("button").last().click();
      await row("Closed Rooms").getByText(`${hall}: 1 gap`).click();
      await row("Proven Closed").getByText(`2 × 1, to ${kitchen}`).waitFor();
      await button("Fit to Opening").first().click();
      await page.mouse.click(600, 400);
      await row("Closed Rooms").getByText("3 of 3", { exact: true }).waitFor();
      expect(await page.evaluate(() => window.clicks)).toBeLessThanOrEqual(15);
    },
    SLOW,
  );

  test(
    "a room is split by a click, and takes a mesh by another",
    async () => {
      await start(await writeGlb(house()), FROM_ABOVE);
      await openPane("Scene Explorer");
      await item("Rooms and Portals").press("ArrowRight");
      await item("No rooms yet: start here").click();
      await button("Bake Occluders").waitFor();
      await button("Find Rooms").click();
      await item("No rooms yet: start here").waitFor({ state: "detached" });
      await openPane("Rooms and Portals");
      const [hall, kitchen] = await roomNames();
      await row("Plan").getByRole("button", { name: kitchen, exact: true }).click();
      await button("Split Room").click();
      await look([MIDDLES[1], [11, 1.5, 0]]);
      await clickAt([11, 1.5, 0]);
      await row("Closed Rooms").getByText("4 of 4", { exact: true }).waitFor();
      await button("Join Its Rooms").click();
      await untilRooms(3);

      await look(DOWN_THE_FLAT);
      await row("Plan").getByRole("button", { name: hall, exact: true }).click();
      await button("Take Meshes").click();
      await clickAt([8.75, 0.5, 3]);
      await until((name) => app.scene.getMeshByName("table").parent.name === `room_${name}`, hall);
    },
    SLOW,
  );

  test(
    "meshes that are dragged below a room in Babylon's tree are undone and saved",
    async () => {
      const parts = house().children!.filter(({ name }) =>
        ["hall floor", "hall ceiling", "coat"].includes(name),
      );
      await start(await writeGlb(group("level", parts)));
      await openPane("Scene Explorer");
      await item("Nodes").click({ button: "right" });
      await page.getByRole("menuitem", { name: "Expand All" }).click();
      const node = (name) => item(name).last();
      const makeRoom = page.getByRole("menuitem", { name: "Make Room", exact: true });
      await node("hall floor").click({ button: "right" });
      await makeRoom.click();
      await button("has a flat hull").waitFor();
      await node("hall floor").click({ button: "right" });
      await page.getByRole("menuitem").first().waitFor();
      expect(await makeRoom.count()).toBe(0);
      await page.keyboard.press("Escape");

      const contents = () =>
        page.evaluate(() => app.manager.rooms[0].node.getChildMeshes().map(({ name }) => name));
      await node("hall ceiling").dragTo(node("hall floor"));
      await page.getByLabel("Undo: Move hall ceiling").click();
      expect(await contents()).toEqual([]);
      await page.getByLabel("Redo: Move hall ceiling").click();
      await node("coat").click();
      await choose("Belongs To", "hall floor");
      await start(await save());
      expect(await contents()).toEqual(["hall ceiling", "coat"]);
      expect(await page.evaluate(() => app.manager.diagnostics)).toEqual([]);
    },
    SLOW,
  );
});
