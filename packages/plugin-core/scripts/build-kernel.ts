// Compiles kernel/ into a module of the source. With --check, it only says whether that module is up to date.
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeKernel } from "../src/raster/buffer/kernel-text.js";

const root = join(import.meta.dirname, "..");
const target = join(root, "src/raster/buffer/kernel.generated.ts");
// Warning 112 is of vectors in exported functions, which here only pass between the kernel's own files.
const flags =
  "-O3 --converge --enable simd --runtime stub --noAssert --initialMemory 64 --maximumMemory 64 --disableWarning 112";

// The compiler is run and not imported, as its declarations would replace the standard ones in the whole project.
execSync(`asc kernel/index.ts -o temp/kernel.wasm ${flags}`, { cwd: root, stdio: "inherit" });

const text = `// Made from kernel/ by \`npm run kernel\`.
export const KERNEL_TEXT: string =
  ${JSON.stringify(encodeKernel(readFileSync(join(root, "temp/kernel.wasm"))))};
`;
if (!process.argv.includes("--check")) {
  writeFileSync(target, text);
} else if (readFileSync(target, "utf8") !== text) {
  console.error("The kernel has changed. Run `npm run kernel`.");
  process.exitCode = 1;
}
