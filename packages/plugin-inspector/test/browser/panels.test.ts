import { readFile } from "node:fs/promises";
import { beforeAll, expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { group } from "../../../plugin-core/test/support/levels/level-node.js";
import { room } from "../../../plugin-core/test/support/levels/room-kit.js";
import { DOWN_THE_FLAT, flatAir, UP_THE_FLAT } from "../../../plugin-core/test/support/levels/samples.js";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { ACROSS_THE_YARD, yard } from "../yard.js";
import { faultyFlat, HOSTILE_NAME } from "./level.js";
import { button, item, openPane, page, PATIENCE, row, SLOW, useInspectorPage } from "./driver.js";

let original;

const until = (condition, argument?) => page.waitForFunction(condition, argument, { polling: 50 });
const drawn = () => page.evaluate(() => app.drawn());
const look = (view) => page.evaluate(([eye, target]) => app.look(eye, target), view);
const pixelOf = (point) => page.evaluate((at) => app.pixelOf(at), point);
const undo = () => page.keyboard.press("Control+z");
const redo = () => page.keyboard.press("Control+Shift+z");

async function load(bytes, keepMaterials = false) {
  await page.evaluate((given) => app.load(...given), [[...bytes], keepMaterials]);
  await look(DOWN_THE_FLAT);
}

async function openExplorer() {
  await page.evaluate(() => app.open());
  await row("View Check").waitFor();
  await openPane("Scene Explorer");
}

async function openInspector() {
  await openExplorer();
  await item("Rooms and Portals").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Expand All" }).click();
  await item("hall").waitFor();
}

async function start() {
  await load(original);
  await openInspector();
}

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

async function drag(from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

/** What can be clicked in the view follows the camera only a few times a second. */
async function clickInView(point, result) {
  const deadline = Date.now() + PATIENCE;
  while (!(await result.isVisible()) && Date.now() < deadline) {
    await page.mouse.click(...(await pixelOf(point)));
    await page.waitForTimeout(1000);
  }
  await result.waitFor();
}

async function type(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

async function download(trigger) {
  const [file] = await Promise.all([page.waitForEvent("download"), trigger()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** Checks that the last edit is one step, by the keys, and leaves it done. */
async function expectOneStep(read, before) {
  const after = await read();
  expect(after).not.toEqual(before);
  await undo();
  expect(await read()).toEqual(before);
  await redo();
  expect(await read()).toEqual(after);
}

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

describeInBrowser("the Inspector's panels", () => {
  useInspectorPage();
  beforeAll(async () => void (original = await writeGlb(faultyFlat())));

  test(
    "a portal, a margin, a hull and a priority are edited, undone, redone, saved and loaded again",
    async () => {
      await start();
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
      await type(row("Margin").getByRole("textbox"), "0.5");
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
      await start();
      await item("to kitchen").click();
      const shape = () => page.evaluate(() => app.portal("portal_kitchen").getWorldPoints().join());
      const before = await shape();
      const field = row("Point 1").getByRole("textbox").first();
      const shown = await field.inputValue();
      await type(field, String(-9 * Number(shown)));
      await row("Point 1").getByText("must stay convex").waitFor();
      expect(await field.inputValue()).toBe(shown);
      expect(await field.evaluate((input) => input === document.activeElement)).toBe(true);
      await type(field, "wide");
      await row("Point 1").getByText("is not a number").waitFor();
      expect(await shape()).toBe(before);

      await button("Fit to Opening").click();
      await page.mouse.click(...(await pixelOf([6, 1, 3])));
      await until(() => app.drawn().includes("table"));

      await openPane("Rooms and Portals");
      await type(row("Default Portal Margin").getByRole("textbox"), "-1");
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
    "the tree marks rooms, shows names as text, and adds and deletes",
    async () => {
      await start();
      const mark = (name, label) =>
        item(name).getByLabel(label, { exact: true }).waitFor({ state: "attached" });
      await mark("hall", "Camera's room");
      await mark("kitchen", "Visible room, warning");
      await mark(`to ${HOSTILE_NAME}`, "Portal, warning");
      await look([
        [15, 1.5, 3],
        [18, 1.5, 3],
      ]);
      await mark(HOSTILE_NAME, "Camera's room");
      await mark("hall", "Room");

      await openPane("Rooms and Portals");
      await button("Log a Frame").click();
      await page.getByRole("log").getByText(HOSTILE_NAME).waitFor();
      await button(`${HOSTILE_NAME} annexe`).click();
      await row("Two Way").waitFor();
      expect(await page.locator("img[src=x]").count()).toBe(0);
      await openPane("Scene Explorer");
      await mark("kitchen", "Camera's room, warning");

      await item("hall").click();
      await row("Name").getByRole("switch").click();
      await type(row("Name").getByRole("textbox"), "lobby");
      await item("lobby •").waitFor();
      await undo();
      await undo();
      await item("hall").waitFor();
      await row("Meshes").locator("button").last().click();
      await button("plank").click();
      await row("Just Now").getByText("Not drawn").waitFor();
      await look(DOWN_THE_FLAT);
      await row("Just Now").getByText("Drawn", { exact: true }).waitFor();

      await item("hall").click({ button: "right" });
      await page.getByRole("menuitem", { name: "Add Portal" }).click();
      await item("to nowhere •").click();
      await page.keyboard.press("Delete");
      await item("to nowhere •").waitFor({ state: "detached" });
      await undo();
      await item("to nowhere •").click();
      await row("Linked Room").getByRole("switch").click();
      await row("Linked Room").getByRole("combobox").click();
      await page.keyboard.type("kit");
      await page.getByRole("option", { name: "kitchen" }).click();
      await item("to kitchen •").waitFor();

      await item("wing").click();
      await button("roomgroup_wing").click();
      await item("wing").press("Delete");
      await item("wing").waitFor({ state: "detached" });
      await item("roomgroup_wing").click({ button: "right" });
      await page.getByRole("menuitem", { name: "Make Room Group" }).click();
      await row("Priority").waitFor();

      await openPane("Rooms and Portals");
      await button(/^Clear$/).click();
      await page.getByText("0 of 0", { exact: true }).waitFor();
      await row("Priority").waitFor({ state: "detached" });
      await button("Convert").click();
      await page.getByText(/^\d of 3$/).waitFor();
    },
    SLOW,
  );

  test(
    "a confined lamp shows how far it reaches and which rooms it lights",
    async () => {
      await load(original);
      await page.evaluate(() => app.addLamp([0.5, 2, 0.5]));
      await openExplorer();
      // The tree renders only the rows in sight, and with all expanded the lamp's is not.
      await item("Nodes").press("ArrowRight");
      await item("lamp").click();
      await row("Casters").getByText("No shadows").waitFor();
      expect(await row("Rooms").textContent()).toBe("Rooms1");
    },
    SLOW,
  );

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

      await type(row("Min Face Size").getByRole("textbox"), "1000");
      await button("Bake Occluders").last().click();
      await page.getByText("nothing was baked").waitFor();
      await type(row("Min Face Size").getByRole("textbox"), "3");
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

  test(
    "rooms are previewed, merged, baked to a file and unmerged",
    async () => {
      await load(original, true);
      await openInspector();
      const before = await drawn();
      await openPane("Rooms and Portals");
      await button("Preview").click();
      await row("Merge Summary")
        .getByText(/^2\d → 3$/)
        .first()
        .waitFor();
      expect(await drawn()).toEqual(before);
      await type(row("Group Size").getByRole("textbox"), "4");
      await row("Merge Summary").waitFor({ state: "detached" });
      await undo();
      await button("Merge Rooms").click();
      await row("Merge Summary").waitFor();
      const merged = await drawn();
      // Exactly half is the least that this view allows: one mesh for each of its three rooms, and the plank,
      // which lies in two rooms and so is merged with neither.
      expect(before).toHaveLength(8);
      expect(merged).toEqual([
        "plank",
        `room_${HOSTILE_NAME} merged one-sided`,
        "room_hall merged one-sided",
        "room_kitchen merged one-sided",
      ]);
      const file = await download(() => button("Bake to File").click());
      expect(file.name).toBe("flat.merged.glb");
      await button("Unmerge").click();
      expect(await drawn()).toEqual(before);
      await load(file.bytes);
      expect(await drawn()).toEqual(merged);
      expect(await page.evaluate(() => app.manager.portals.length)).toBe(2);
    },
    SLOW,
  );

  test(
    "an audit finds the small portal, flies to it, pictures the loss, and draws its sight line",
    async () => {
      await start();
      await openPane("Rooms and Portals");
      await button("Run Audit").click();
      await page.getByRole("progressbar", { name: "Auditing" }).waitFor();
      const finding = row("Audit").locator("button", { hasText: "portal-too-small" });
      await finding.click({ timeout: SLOW });
      await row("Point 4").waitFor();
      expect(await page.evaluate(() => app.scene.activeCamera.position.asArray())).not.toEqual(
        DOWN_THE_FLAT[0],
      );
      const redPixels = await page.getByRole("img", { name: "What is lost" }).evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red > 2 * data[i + 1]).length;
      });
      expect(redPixels).toBeGreaterThan(0);
      const hasSightLine = () =>
        page.evaluate(() => {
          app.drawn();
          return app.engine._virtualScenes
            .flatMap(({ meshes }) => meshes)
            .some((mesh) => mesh.color?.toHexString() === "#FF4060");
        });
      expect(await hasSightLine()).toBe(true);
      await button("Hide Sight Line").click();
      expect(await hasSightLine()).toBe(false);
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
    "it opens on the plan, where a click selects and a double click goes there",
    async () => {
      await load(original);
      await page.evaluate(() => app.open());
      await page.getByText("Click a room or a portal").waitFor();
      const shape = (name) => row("Plan").getByRole("button", { name, exact: true });
      const isSelected = async (name) => (await shape(name).getAttribute("aria-pressed")) === "true";
      expect(await isSelected("hall")).toBe(true);
      await row("Simplify").waitFor();

      const cameraRoom = () => page.evaluate(() => app.manager.roomAt(app.scene.activeCamera.position).name);
      const door = await shape("hall to kitchen").boundingBox();
      await page.mouse.click(door.x + door.width / 2, door.y + door.height / 2);
      await row("Two Way").waitFor();
      await shape("kitchen").click();
      await row("Two Way").waitFor({ state: "detached" });
      expect([await isSelected("hall"), await isSelected("kitchen")]).toEqual([false, true]);
      expect(await cameraRoom()).toBe("hall");
      await shape(HOSTILE_NAME).dblclick();
      expect(await cameraRoom()).toBe(HOSTILE_NAME);
    },
    SLOW,
  );

  test(
    "a view is checked, and what is lost is marked until the camera moves",
    async () => {
      await load(original, true);
      await page.evaluate(() => app.open());
      await button("Check This View").click();
      await row("View Check").locator("button", { hasText: '"table"' }).waitFor();
      const marks = page.getByRole("img", { name: "Lost pixels" });
      const colourAt = async (point) =>
        marks.evaluate(
          (canvas, [x, y]) => {
            const { left, top, width } = canvas.getBoundingClientRect();
            const [column, line] = [x - left, y - top].map((value) => (value * canvas.width) / width);
            return [...canvas.getContext("2d").getImageData(column, line, 1, 1).data];
          },
          await pixelOf(point),
        );
      expect((await colourAt([8.75, 0.6, 3]))[0]).toBe(255);
      expect(await colourAt([6, 2.8, 1])).toEqual([0, 0, 0, 0]);

      await look([
        [3, 1.5, 3],
        [0, 1.5, 3],
      ]);
      await marks.waitFor({ state: "detached" });
      await button("Check This View").click();
      await page.getByText("Nothing is lost in this view.").waitFor();
      expect(await marks.count()).toBe(0);
    },
    SLOW,
  );

  test(
    "a portal is turned by its ring and slid by its arrow, which never cover its middle handle",
    async () => {
      await start();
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

  test(
    "on a level of many rooms, diagnostics fold by code, and a selected row stays in sight",
    async () => {
      const rooms = Array.from({ length: 60 }, (_, i) => room(`cell ${i}`, [flatAir(i, 1)], {}));
      await load(await writeGlb(group("level", rooms)));
      await page.evaluate(() => app.open());
      const folded = button("room-unreachable ×");
      expect(await folded.getAttribute("aria-expanded")).toBe("false");
      expect(await button("cell 20").count()).toBe(0);
      await folded.click();
      await button("cell 20").click();
      await openPane("Scene Explorer");
      await item("Scene").click();
      await row("Simplify").waitFor({ state: "detached" });
      await look([
        [143, 1.5, 3],
        [146, 1.5, 0],
      ]);
      await clickInView([146, 1.5, 0], row("Simplify"));
      // The explorer scrolls smoothly, and the row is in sight on the way.
      await page.waitForTimeout(3000);
      const [filter, selected] = await Promise.all(
        [page.getByPlaceholder("Filter").first(), item("cell 20")].map((each) => each.boundingBox()),
      );
      expect(selected.y).toBeGreaterThanOrEqual(filter.y + filter.height);
    },
    SLOW,
  );

  test(
    "meshes are split and made whole again",
    async () => {
      await load(original);
      await page.evaluate(() => app.addGround());
      await page.evaluate(() => app.open());
      const indices = () => page.evaluate(() => (app.drawn(), app.scene.getActiveIndices()));
      const whole = await indices();
      await button("Split Meshes").click();
      await row("Splitting").getByText("Parts").waitFor();
      expect(await indices()).toBeLessThan(whole / 2);
      await button("Unsplit").click();
      expect(await indices()).toBe(whole);
    },
    SLOW,
  );

  test(
    "closing leaves nothing behind",
    async () => {
      await load(original);
      const census = () =>
        page.evaluate(() => {
          // Babylon lets go of shaders at the end of the next frame.
          app.drawn();
          const { scene, engine, manager } = app;
          // The Inspector itself leaves observers on the one, and each cached shader on the other.
          const notOurs = ["onDisposeObservable", "onReleaseEffectsObservable"];
          const observers = [scene, engine, manager].flatMap((owner) =>
            Object.entries(owner)
              .map(([name, value]) => [
                name,
                value?.observers?.filter((each) => !each._willBeUnregistered).length,
              ])
              .filter(([name, count]) => count > 0 && !notOurs.includes(name)),
          );
          return {
            observers,
            layers: engine._virtualScenes.length,
            nodes: scene.getNodes().length,
            materials: scene.materials.length,
            panels: document.querySelectorAll(".fui-FluentProvider").length,
          };
        });
      const before = await census();
      await openInspector();
      await item("to kitchen").click();
      await row("Two Way").getByRole("switch").click();
      expect((await census()).layers).toBeGreaterThan(before.layers);

      await page.evaluate(() => app.inspector.dispose());
      expect(await census()).toEqual(before);
      await undo();
      expect(await page.evaluate(() => app.portal("portal_kitchen").twoWay)).toBe(false);
    },
    SLOW,
  );
});
