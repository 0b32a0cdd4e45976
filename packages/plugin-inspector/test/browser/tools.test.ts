import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { DOWN_THE_FLAT, flat } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import {
  download,
  drawn,
  enter,
  load,
  loadFlat,
  look,
  openInspector,
  pixelOf,
  startInFlat,
  undo,
} from "./actions.js";
import { button, openPane, page, row, SLOW, useInspectorPage } from "./driver.js";
import { HOSTILE_NAME } from "./level.js";

describeInBrowser("the Inspector's tools", () => {
  useInspectorPage();

  test(
    "rooms are previewed, merged, baked to a file and unmerged",
    async () => {
      await loadFlat({ keepMaterials: true });
      await openInspector();
      const before = await drawn();
      await openPane("Rooms and Portals");
      await button("Preview").click();
      await row("Merge Summary")
        .getByText(/^2\d → 3$/)
        .first()
        .waitFor();
      expect(await drawn()).toEqual(before);
      await enter(row("Group Size").getByRole("textbox"), "4");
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
    "a merged file keeps a mesh that has an unknown extension as it is, and a notice names it",
    async () => {
      const file = parseGltfFile(await writeGlb(flat()));
      file.json.extensionsUsed = ["ACME_sound"];
      file.json.nodes.find(({ name }) => name === "table").extensions = { ACME_sound: { clip: "creak" } };
      await load(writeGltfFile(file), true);
      await page.evaluate(() => app.open());
      await button("Merge Rooms").click();
      await row("Merge Summary").waitFor();
      const notice = page
        .getByText(/left unmerged in the file: 1\. The first is "table".*ACME_sound/)
        .first();
      const [, { bytes }] = await Promise.all([
        notice.waitFor(),
        download(() => button("Bake to File").click()),
      ]);
      const table = parseGltfFile(bytes).json.nodes.find(({ name }) => name === "table");
      expect(table).toMatchObject({
        mesh: expect.any(Number),
        extensions: { ACME_sound: { clip: "creak" } },
      });
    },
    SLOW,
  );

  test(
    "an audit finds the small portal, flies to it, pictures the loss, and draws its sight line",
    async () => {
      await startInFlat();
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
    "a view is checked, and what is lost is marked until the camera moves",
    async () => {
      await loadFlat({ keepMaterials: true });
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
    "meshes are split and made whole again",
    async () => {
      await loadFlat();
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
});
