import { expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import { EFFECT_NAMES } from "./effect-names.js";
import type { PageApi } from "./page.js";

describeInBrowser("split meshes give the pixels of a scene with no culling", () => {
  const watched = useScriptPage(new URL("page.ts", import.meta.url));

  test.each(EFFECT_NAMES)(
    "with %s",
    async (effect) => {
      for (const level of ["solid", "baked"]) {
        const { differing, drawnShare, didShow } = await watched.page.evaluate(
          (values) => (window as unknown as PageApi).compare(...values),
          [level, effect] as Parameters<PageApi["compare"]>,
        );
        expect({ level, differing, didShow }).toEqual({ level, differing: [], didShow: true });
        expect(drawnShare).toBeLessThan(1);
      }
    },
    120_000,
  );
});
