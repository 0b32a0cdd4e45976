// Checks the manifests and types of the built packages, as they would be published.
import { PACKAGES, run } from "./workspace.js";

for (const folder of Object.values(PACKAGES)) {
  run(folder, "publint", ["--strict"]);
  run(folder, "attw", [
    "--pack",
    "--profile",
    "esm-only",
    "--no-definitely-typed",
    "--format",
    "ascii",
    "--no-summary",
  ]);
}
