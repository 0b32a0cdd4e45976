import { writeFile } from "node:fs/promises";
import { buildManor } from "./manor.js";

const bytes = await buildManor();
await writeFile(new URL("../public/manor.glb", import.meta.url), bytes);
console.log(`Wrote public/manor.glb (${(bytes.length / 1e6).toFixed(2)} MB).`);
