import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import type { AuditFlags } from "./commands/audit.js";
import type { BakeFlags } from "./commands/bake.js";
import type { RoomsFlags } from "./commands/rooms.js";
import type { UnmergeFlags } from "./commands/unmerge.js";
import type { UnwrapFlags } from "./commands/unwrap.js";
import { asOneLine, Progress, type Result, type Streams } from "./terminal.js";

const [CLEAN, FAULTY, UNUSABLE] = [0, 1, 2];
const THREADS = [
  "--threads <count>",
  "how many work on the rooms (default: one for each core, if the work is long)",
  within(1, 256),
] as const;

/**
 * Runs the `babylon-portals` command with these arguments, and gives its exit code: 0 when the level is clean, 1 when it
 * has errors or leaks, and 2 for input that cannot be used.
 *
 * @param streams - Default: those of the process.
 */
export async function runCommand(args: readonly string[], streams: Streams = process): Promise<number> {
  const progress = new Progress(streams.stderr);
  let exitCode = CLEAN;
  const report = ({ data, lines, hasFaults }: Result, { json }: { json?: boolean }): void => {
    progress.clear();
    // JSON leaves some control characters as they are. Their escapes here are valid in JSON too.
    const text = json ? JSON.stringify(data, null, 2).split("\n") : lines;
    streams.stdout.write(`${text.map(asOneLine).join("\n")}\n`);
    exitCode = hasFaults ? FAULTY : CLEAN;
  };
  try {
    await createProgram(streams, progress, report).parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    progress.clear();
    const isCommanders = error instanceof CommanderError;
    if (isCommanders && (error.exitCode === 0 || error.code === "commander.help"))
      return error.exitCode === 0 ? CLEAN : UNUSABLE;
    const message = String((error as Partial<Error> | null)?.message ?? error);
    streams.stderr.write(
      `babylon-portals: ${asOneLine(isCommanders ? message.replace(/^error: /, "").replace("\n", " ") : message)}\n`,
    );
    return UNUSABLE;
  }
}

/** Each command is loaded when it is run, so that help and refusals need not wait for Babylon. */
function createProgram(
  { stdout, stderr }: Streams,
  progress: Progress,
  report: (result: Result, flags: object) => void,
): Command {
  const { version } = createRequire(import.meta.url)("../package.json") as { version: string };
  const program = new Command("babylon-portals")
    .description("Finds rooms in glTF levels, and checks, audits and bakes them, with no browser or GPU.")
    .version(version)
    .addHelpText(
      "after",
      "\nExit code: 0 when clean, 1 with errors or leaks, 2 for input that cannot be used.",
    )
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError() {},
    })
    .exitOverride();
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument("<level>", "a .glb or .gltf file")
      .option("--json", "print the result as JSON");
  const writing = (name: string, description: string): Command =>
    command(name, description)
      .requiredOption("-o, --out <file>", "the .glb or .gltf to write")
      .option("--overwrite", "let --out be the level itself");

  writing("rooms", "find the rooms, doors and windows of a model, and bake occluders")
    .option("--report <file>", "write an HTML page with the plan of each storey")
    .option(
      "--units-per-metre <units>",
      "100 for centimetres (default: inferred from the walls)",
      within(1e-6, 1e9, "number"),
    )
    .option(
      "--max-door-width <metres>",
      "the widest opening that is a door (default: 1.25 wall heights, and at least 3.2)",
      within(0.1, 1000, "number"),
    )
    .option(
      "--min-room-area <area>",
      "the smallest floor of a room, in square metres (default: 1)",
      within(0, 1e6, "number"),
    )
    .option(
      "--room-shapes <pattern>",
      'nodes whose meshes give rooms their shapes and names, such as "Space*"',
    )
    .option("--no-occluders", "leave out the occluders")
    .action(async (level: string, flags: RoomsFlags) =>
      report(await (await import("./commands/rooms.js")).rooms(level, flags, progress), flags),
    );
  command("check", "list the rooms, their portals and the diagnostics").action(
    async (level: string, flags: object) =>
      report(await (await import("./commands/check.js")).check(level, progress), flags),
  );
  command("audit", "check, and look for visible meshes that culling loses")
    .option("--report <file>", "write an HTML page with a plan and a picture of each leak")
    .option(...THREADS)
    .option("--seed <number>", "look from other places", within(0, 2 ** 32), 1)
    .option(
      "--viewpoints <count>",
      "for each room (default: 1,500 shared, from 2 to 64 each)",
      within(1, 10_000),
    )
    .action(async (level: string, flags: AuditFlags) =>
      report(await (await import("./commands/audit.js")).audit(level, flags, progress), flags),
    );
  writing("bake", "save the PVS and occluders into the level")
    .option("--merge", "also merge the rooms and merge groups")
    .option("--split", "also cut large meshes into pieces that are culled one by one")
    .addOption(
      new Option(
        "--piece-size <triangles>",
        "the most in a piece (default: a 64th of the level's, and at least 256)",
      )
        .argParser(within(1, 1e9))
        .implies({ split: true }),
    )
    .option("--no-pvs", "leave out the potentially visible sets")
    .option(...THREADS)
    .option("--no-occluders", "leave out the occluders")
    .option(
      "--min-face-size <size>",
      "drop occluding faces shorter than this across",
      within(0, 1e6, "number"),
      0.25,
    )
    .action(async (level: string, flags: BakeFlags) =>
      report(await (await import("./commands/bake.js")).bake(level, flags, progress), flags),
    );
  writing("unwrap", "give the static meshes UVs in one shared lightmap")
    .option("--density <texels>", "texels for each unit of length", within(0.001, 10_000, "number"), 16)
    .option("--size <texels>", "the side of a page", within(16, 8192), 1024)
    .option("--padding <texels>", "the gap around each chart", within(0, 64), 2)
    .option("--proxy <file>", "also write the level as one mesh with its lights, for baking")
    .action(async (level: string, flags: UnwrapFlags) =>
      report(await (await import("./commands/unwrap.js")).unwrap(level, flags, progress), flags),
    );
  writing("unmerge", "carry lightmap UVs from a proxy back to the level's meshes")
    .argument("<proxy>", "the proxy, with the UVs that were made on it")
    .option("--uv-set <index>", "the proxy's UV set, counted from 0 (default: its last)", within(0, 7))
    .action(async (level: string, proxy: string, flags: UnmergeFlags) =>
      report(await (await import("./commands/unmerge.js")).unmerge(level, proxy, flags, progress), flags),
    );
  return program;
}

function within(least: number, greatest: number, kind = "whole number"): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? NaN : Number(text);
    if (value >= least && value <= greatest && (kind === "number" || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${kind} from ${least} to ${greatest}.`);
  };
}
