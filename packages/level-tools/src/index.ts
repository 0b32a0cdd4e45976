export { runCommand } from "./program.js";
export type { Output, Streams } from "./terminal.js";
