import { expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { group } from "../../../plugin-core/test/support/levels/level-node.js";
import { room } from "../../../plugin-core/test/support/levels/room-kit.js";
import { DOWN_THE_FLAT, flatAir } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import {
  clickInView,
  enter,
  load,
  loadFlat,
  look,
  openExplorer,
  openInspector,
  startInFlat,
  undo,
} from "./actions.js";
import { button, item, openPane, page, row, SLOW, useInspectorPage } from "./driver.js";
import { HOSTILE_NAME } from "./level.js";

describeInBrowser("the Inspector's panels", () => {
  useInspectorPage();

  test(
    "the tree marks rooms, shows names as text, and adds and deletes",
    async () => {
      await startInFlat();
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
      await enter(row("Name").getByRole("textbox"), "lobby");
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
      await loadFlat();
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
    "it opens on the plan, where a click selects and a double click goes there",
    async () => {
      await loadFlat();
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
    "closing leaves nothing behind",
    async () => {
      await loadFlat();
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
