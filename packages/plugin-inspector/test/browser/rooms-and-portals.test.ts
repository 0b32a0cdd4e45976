import { expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { DOWN_THE_FLAT, UP_THE_FLAT } from "../../../plugin-core/test/support/levels/samples.js";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import {
  clickInView,
  download,
  drag,
  drawn,
  enter,
  expectOneStep,
  load,
  look,
  openExplorer,
  pixelOf,
  startInFlat,
  undo,
  until,
} from "./actions.js";
import { button, item, openPane, page, row, SLOW, useInspectorPage } from "./driver.js";
import { HOSTILE_NAME } from "./level.js";

/** What is drawn from several places, with the settings that the tests edit. */
async function describeCulling() {
  const views = [];
  for (const view of [UP_THE_FLAT, DOWN_THE_FLAT]) {
    await look(view);
    views.push(await drawn());
  }
  const settings = await page.evaluate(() => ({
    margin: app.portal("portal_kitchen").margin,
    plankRooms: app.manager.getRoomsOf(app.scene.getMeshByName("plank")).map((room) => room.name),
    priority: app.room("kitchen").priority,
    points: app.room("hall").points.map((point) => point.asArray()),
  }));
  return { views, ...settings };
}

describeInBrowser("editing rooms and portals in the Inspector", () => {
  useInspectorPage();

  test(
    "a portal, a margin, a hull and a priority are edited, undone, redone, saved and loaded again",
    async () => {
      await startInFlat();
      const unedited = await describeCulling();
      expect(await drawn()).not.toContain("table");

      await clickInView([6, 1.85, 3.3], row("Point 4"));
      const before = await drawn();
      await drag(await pixelOf([6, 1.4, 2.5]), await pixelOf([6, 0.4, 2.5]));
      expect(await drawn()).toContain("table");
      await item("to kitchen •").waitFor();
      await expectOneStep(drawn, before);

      const plankRooms = () =>
        page.evaluate(() => app.manager.getRoomsOf(app.scene.getMeshByName("plank")).length);
      expect(await plankRooms()).toBe(2);
      await row("Margin").getByRole("switch").click();
      await enter(row("Margin").getByRole("textbox"), "0.5");
      expect(await plankRooms()).toBe(1);
      await expectOneStep(plankRooms, 2);

      await look([
        [1, 1.5, 3],
        [6, 1.5, 3],
      ]);
      await page.mouse.click(...(await pixelOf([6, 3, 2])));
      await button("Generate Points").click();
      await row("Point 8").waitFor();
      await look([
        [-12, 6, 3],
        [3, 1.5, 3],
      ]);
      const top = () =>
        page.evaluate(() =>
          Math.max(
            ...app
              .room("hall")
              .getHull()
              .vertices.map(({ y }) => y),
          ).toFixed(1),
        );
      await drag(await pixelOf([0, 3, 0]), await pixelOf([0, 4.5, 0]));
      expect(Number(await top())).toBeGreaterThan(4);
      await expectOneStep(top, "3.0");

      await item("wing").click();
      await row("Priority").getByRole("switch").click();
      const slider = await row("Priority").getByRole("slider").boundingBox();
      const along = (share) => [slider.x + slider.width * share, slider.y + slider.height / 2];
      await drag(along(0.5), along(0.9));
      const priority = () => page.evaluate(() => app.room("kitchen").priority);
      const chosen = await priority();
      expect(chosen).toBeGreaterThan(8);
      await page.getByLabel("Undo: Change Priority").click();
      expect(await priority()).toBe(0);
      await page.getByLabel("Redo: Change Priority").click();
      expect(await priority()).toBe(chosen);

      const edited = await describeCulling();
      expect(edited.views).not.toEqual(unedited.views);
      await button("Unsaved edits").waitFor();
      const saved = await download(() => page.keyboard.press("Control+s"));
      expect(saved.name).toBe("flat.glb");
      await item("to kitchen").waitFor();
      await button("Unsaved edits").waitFor({ state: "hidden" });
      await load(saved.bytes);
      expect(await describeCulling()).toEqual(edited);
    },
    SLOW,
  );

  test(
    "bad values are refused in place, and a fitted portal is exported and applied",
    async () => {
      await startInFlat();
      await item("to kitchen").click();
      const shape = () => page.evaluate(() => app.portal("portal_kitchen").getWorldPoints().join());
      const before = await shape();
      const field = row("Point 1").getByRole("textbox").first();
      const shown = await field.inputValue();
      await enter(field, String(-9 * Number(shown)));
      await row("Point 1").getByText("must stay convex").waitFor();
      expect(await field.inputValue()).toBe(shown);
      expect(await field.evaluate((input) => input === document.activeElement)).toBe(true);
      await enter(field, "wide");
      await row("Point 1").getByText("is not a number").waitFor();
      expect(await shape()).toBe(before);

      await button("Fit to Opening").click();
      await page.mouse.click(...(await pixelOf([6, 1, 3])));
      await until(() => app.drawn().includes("table"));

      await openPane("Rooms and Portals");
      await enter(row("Default Portal Margin").getByRole("textbox"), "-1");
      await row("Default Portal Margin").getByRole("alert").waitFor();
      expect(await page.evaluate(() => app.manager.options.defaultPortalMargin)).toBe(0);

      const exported = await download(() => button("Export Edits").click());
      expect(exported.name).toBe("flat.edits.json");
      await undo();
      expect(await drawn()).not.toContain("table");
      const file = JSON.parse(exported.bytes);
      file.edits.push({ path: ["level", HOSTILE_NAME], extras: { portal_margin: 1 } });
      const apply = (text) =>
        row("Saving")
          .locator("input[type=file]")
          .setInputFiles({ name: "edits.json", mimeType: "application/json", buffer: Buffer.from(text) });
      await apply("not an edit file");
      await row("Saving").getByRole("alert").waitFor();
      await apply(JSON.stringify(file));
      await row("Saving").getByText(`level / ${HOSTILE_NAME}`).waitFor();
      expect(await drawn()).toContain("table");
    },
    SLOW,
  );

  test(
    "a room that is dragged onto a group in the tree joins it, as one step that is saved",
    async () => {
      await startInFlat();
      const groupsOfHall = () => page.evaluate(() => app.room("hall").groups.map(({ name }) => name));
      await item("hall").dragTo(item("wing"));
      await button("Unsaved edits").waitFor();
      expect(await groupsOfHall()).toEqual(["wing"]);
      await expectOneStep(groupsOfHall, []);
      await load((await download(() => page.keyboard.press("Control+s"))).bytes);
      expect(await groupsOfHall()).toEqual(["wing"]);
    },
    SLOW,
  );

  test(
    "a found room is picked by an edge of its cells, and it and its portals can be edited",
    async () => {
      await load(await writeGlb(unnamedHouse()));
      await page.evaluate(() => app.findRooms());
      await look([
        [8, 1.5, 1],
        [2, 1.5, 5],
      ]);
      await openExplorer();
      await item("Scene").click();
      await row("Cells").waitFor({ state: "detached" });
      // The inner corner of the L is no edge of its hull.
      await clickInView([4, 1.5, 4], row("Cells"));
      expect(await row("Cells").innerText()).toMatch(/Cells\s+\d/);
      expect(await row("Point 1").count()).toBe(0);

      const hasCorner = () => page.evaluate(() => app.manager.rooms.some((room) => room.points.length > 0));
      await button("Generate Points").click();
      await row("Point 1").waitFor();
      await expectOneStep(hasCorner, false);
      await button("Revert to Automatic").click();

      await look([
        [6, 1.5, 2],
        [10, 1.2, 2],
      ]);
      await clickInView([10, 1, 2], row("Two Way"));
      await row("Two Way").getByRole("switch").click();
      await expectOneStep(
        () => page.evaluate(() => app.manager.portals.filter(({ twoWay }) => !twoWay).length),
        0,
      );
    },
    SLOW,
  );

  test(
    "a portal is turned by its ring and slid by its arrow, which never cover its middle handle",
    async () => {
      await startInFlat();
      await item("to kitchen").click();
      const handle = async (colour) =>
        pixelOf((await page.evaluate((given) => app.handles(given), colour))[0]);
      const read = () =>
        page.evaluate(() => {
          const portal = app.portal("portal_kitchen");
          const [first, , third] = portal.getWorldPoints();
          const round = (vector) => vector.asArray().map((value) => Number(value.toFixed(2)) + 0);
          return { normal: round(portal.getWorldNormal()), centre: round(first.add(third).scale(0.5)) };
        });
      const before = await read();
      await look([[3, 1.7, 3], before.centre]);
      const [x, y] = await handle("#b478ff");
      await drag([x, y], [x + 60, y]);
      const turned = await read();
      expect(turned.centre).toEqual(before.centre);
      // The side that faces the camera has gone to the camera's right, which is +z.
      expect(turned.normal[2]).toBeLessThan(-0.2);
      expect(turned.normal[1]).toBe(0);
      await expectOneStep(read, before);
      await undo();

      await look([[3, 1.7, 3.6], before.centre]);
      const [arrow, middle] = [await handle("#ffffff"), await handle("#40a0ff")];
      expect(Math.hypot(arrow[0] - middle[0], arrow[1] - middle[1])).toBeGreaterThan(30);
      await drag(arrow, [arrow[0] + 20, arrow[1]]);
      const slid = await read();
      expect(slid.centre[0]).toBeGreaterThan(6.1);
      expect(slid.centre.slice(1)).toEqual(before.centre.slice(1));
    },
    SLOW,
  );
});
