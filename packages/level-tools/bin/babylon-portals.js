#!/usr/bin/env node
import { runCommand } from "../dist/index.js";

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error) => error.code === "EPIPE" || console.error(error.message));
process.exitCode = await runCommand(process.argv.slice(2));
