import { expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import type { Traits } from "./page.js";

const MIRRORED: Traits["scaling"] = [-1, 1, 1];
const STRETCHED: Traits["scaling"] = [0.5, 1.5, 1];

describeInBrowser("merging in a browser", () => {
  const opened = useScriptPage(new URL("page.ts", import.meta.url));

  test.each(
    Object.entries<Traits>({
      lit: {},
      "normal-mapped": { normalMap: "with tangents" },
      shadowed: { shadows: true },
      mirrored: { scaling: MIRRORED },
      stretched: { scaling: STRETCHED },
      "stretched and normal-mapped": { scaling: STRETCHED, normalMap: "without tangents" },
      "mirrored, normal-mapped and shadowed": {
        scaling: MIRRORED,
        normalMap: "with tangents",
        shadows: true,
      },
      "mirrored and normal-mapped, right-handed": {
        scaling: MIRRORED,
        normalMap: "with tangents",
        isRightHanded: true,
      },
      instanced: { instances: true, shadows: true },
    }),
  )("%s meshes give the same pixels", async (_, traits) => {
    const result = await opened.page.evaluate((given) => window.compare(given), traits);
    expect(result.merged).toBe(8);
    expect(result.covered).toBeGreaterThan(2000);
    if (traits.normalMap || traits.shadows) expect(result.changedByTraits).toBeGreaterThan(500);
    if (!traits.instances) expect(result.drawsAfter).toBeLessThan(result.drawsBefore / 2);
    expect(result.changed).toBe(0);
  });
});
