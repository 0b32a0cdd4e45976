import { build } from "esbuild";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser, openPage, serveFolder } from "../test-support/chromium.js";
import type { PageApi } from "./chromium-page.js";
import type { LevelFile } from "./level-files.js";
import { figure, heading, table, target } from "./report.js";

export async function benchChromium(models: readonly LevelFile[]): Promise<void> {
  if (models.length === 0) return;
  heading("Models with no rooms, baked: milliseconds of script per frame in Chromium");
  const folder = mkdtempSync(join(tmpdir(), "portals-bench-"));
  const outfile = join(folder, "page.js");
  await build({ entryPoints: ["bench/chromium-page.ts"], outfile, bundle: true, logLevel: "error" });
  writeFileSync(join(folder, "index.html"), '<!doctype html><body><script src="page.js"></script>');
  const [site, browser] = await Promise.all([serveFolder(folder), launchBrowser()]);
  const rows: [string, number, number, number][] = [];
  try {
    for (const model of models) {
      copyFileSync(model.path, join(folder, `${model.name}.glb`));
      const { page } = await openPage(browser, site.url, { width: 64, height: 36 });
      const [stock, baked] = await page.evaluate(
        (file) => (window as unknown as PageApi).timeModel(file),
        model,
      );
      rows.push([model.name, stock, baked, baked / stock]);
      await page.close();
    }
  } finally {
    await browser.close();
    await site.close();
    rmSync(folder, { recursive: true });
  }
  table(["Model", "Stock", "Baked", "Ratio"], rows);
  const worst = Math.max(...rows.map((row) => row[3]));
  target(`the worst takes ${figure(worst)}× the time of stock (at most 1.05×)`, worst <= 1.05);
}
