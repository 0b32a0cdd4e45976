import { expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { ACROSS_THE_YARD, yard } from "../yard.js";
import {
  download,
  drag,
  drawn,
  enter,
  expectOneStep,
  load,
  look,
  openExplorer,
  pixelOf,
  undo,
  until,
} from "./actions.js";
import { button, item, openPane, page, row, SLOW, useInspectorPage } from "./driver.js";

async function startInYard(level) {
  await load(await writeGlb(level));
  await look(ACROSS_THE_YARD);
  await openExplorer();
  await item("Nodes").waitFor();
}

async function saveAndLoad() {
  await load((await download(() => page.keyboard.press("Control+s"))).bytes);
  await look(ACROSS_THE_YARD);
}

describeInBrowser("editing occluders in the Inspector", () => {
  useInspectorPage();

  test(
    "with no rooms, occluders are picked, dragged, centred, added, deleted, saved and loaded again",
    async () => {
      await startInYard(yard({ withOccluders: true }));
      const dragTo = async (from, to) => drag(await pixelOf(from), await pixelOf(to));
      const handles = (colour) => page.evaluate((hex) => app.handles(hex), colour);
      const places = () =>
        page.evaluate(() =>
          app.manager.occluders.map(({ node }) =>
            node
              .getAbsolutePosition()
              .asArray()
              .map((value) => +value.toFixed(3) + 0),
          ),
        );
      const unedited = await drawn();
      expect(unedited).toContain("barrel");
      expect(unedited).not.toContain("cart");

      await page.mouse.click(...(await pixelOf([-2.2, 1.3, 0])));
      await row("Radius 1").waitFor();
      await dragTo([-1.5, 1.5, 0], [-0.6, 1.5, 0]);
      expect(await drawn()).not.toContain("barrel");
      await item("occluder_rock •").waitFor();
      await expectOneStep(drawn, unedited);

      const [uncentred, withRock] = [await places(), await drawn()];
      await button("Center the Node").click();
      expect(await places()).toContainEqual([-2, 1.5, 0]);
      expect(await drawn()).toEqual(withRock);
      await expectOneStep(places, uncentred);

      await page.mouse.click(...(await pixelOf([2.6, 0.8, 0])));
      await button("Add Hole").click();
      await row("Hole Point 4").waitFor();
      expect(await drawn()).toEqual(withRock);
      await dragTo([2.4, 1.9, 0], [2.95, 2.45, 0]);
      expect(await drawn()).toContain("cart");
      await expectOneStep(drawn, withRock);
      await button("Add Hole Point").click();
      await row("Hole Point 5").waitFor();

      await item("Occluders").click({ button: "right" });
      await page.getByRole("menuitem", { name: "Add Box" }).click();
      const width = () => page.evaluate(() => app.manager.occluders.at(-1).size.x);
      const [first, [side]] = [await width(), await handles("#4cff73")];
      await dragTo(side, side.with(0, side[0] * 0.5));
      expect(await width()).toBeCloseTo(first / 2, 1);
      await expectOneStep(width, first);
      const [unmoved, [middle]] = [await places(), await handles("#40a0ff")];
      await dragTo(middle, middle.with(1, middle[1] + 2));
      expect((await places()).at(-1)[1]).toBeCloseTo(middle[1] + 2, 1);
      await expectOneStep(places, unmoved);
      await item("occluder_box_1 •").press("Delete");
      await item("occluder_box_1 •").waitFor({ state: "detached" });
      await undo();
      await item("occluder_box_1 •").waitFor();

      const edited = [await drawn(), await places()];
      await saveAndLoad();
      expect([await drawn(), await places()]).toEqual(edited);
    },
    SLOW,
  );

  test(
    "with no rooms, a bake is shown, explained, undone, cleared, saved and loaded again",
    async () => {
      await startInYard(yard());
      const unbaked = await drawn();
      // Babylon also lists the empty mesh at the root of the file, until a bake makes the manager cull.
      expect(unbaked).toEqual(["__root__", "barn", "barrel", "cart", "ground", "well"]);
      await item("Nodes").click({ button: "right" });
      await page.getByRole("menuitem", { name: "Expand All" }).click();
      await item("well").click();
      await openPane("Rooms and Portals");
      await row("Occlusion Back Off").getByRole("switch").click();

      await page.evaluate(() => app.stallNextBake());
      await button("Bake Occluders").last().click();
      await page.locator("[role=progressbar][aria-valuenow='0.5']").waitFor();
      await button("Cancel").click();
      await page.getByRole("progressbar").waitFor({ state: "detached" });
      expect(await page.getByRole("alert").count()).toBe(0);

      await enter(row("Min Face Size").getByRole("textbox"), "1000");
      await button("Bake Occluders").last().click();
      await page.getByText("nothing was baked").waitFor();
      await enter(row("Min Face Size").getByRole("textbox"), "3");
      await button("Bake Occluders").last().click();
      await row("Baked Meshes").getByText("2").waitFor();
      const baked = await drawn();
      expect(baked).toEqual(["barn", "barrel", "cart", "ground"]);
      await row("Just Now").getByText("occluders hide it").waitFor();
      await until(() => {
        const canvas = document.querySelector("canvas[role=img]");
        return canvas?.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[0] > 60;
      });
      await expectOneStep(drawn, unbaked);

      await row("Ignore Occlusion").getByRole("switch").click();
      await row("Ignore Occlusion").getByRole("combobox").click();
      await page.getByRole("option", { name: "Yes" }).click();
      expect(await drawn()).toEqual([...baked, "well"]);
      await undo();

      await button("Clear Bake").click();
      await expectOneStep(drawn, baked);
      await undo();
      await button("Add Quad").click();
      await row("Width").waitFor();
      await undo();
      await saveAndLoad();
      expect(await drawn()).toEqual(baked);
      expect(await page.evaluate(() => app.manager.options.occlusionBackOff)).toBe(false);
    },
    SLOW,
  );
});
