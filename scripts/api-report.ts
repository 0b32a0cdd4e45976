// Checks each built package's public types against the reports in its api/ folder; `--update` rewrites them.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { PACKAGES } from "./workspace.js";

interface Manifest {
  readonly name: string;
  readonly exports?: Record<string, string | { readonly types?: string } | null>;
}

interface Entry {
  readonly report: string;
  readonly types: string;
}

const SUFFIX = ".api.md";
const REPORTS = "api";

function readEntries(): Entry[] {
  const { name, exports = {} } = JSON.parse(readFileSync("package.json", "utf8")) as Manifest;
  const entries = Object.entries(exports).flatMap(([subpath, target]) => {
    if (typeof target === "string" || !target?.types) return [];
    if (!existsSync(target.types)) throw new Error(`${target.types} is missing: build ${name} first.`);
    const stem = subpath === "." ? "index" : subpath.slice("./".length).replaceAll("/", "-");
    return [{ report: stem + SUFFIX, types: resolve(target.types) }];
  });
  if (entries.length === 0) throw new Error(`${name} exports no entry that has types.`);
  return entries;
}

function configure({ report, types }: Entry, folder: string): ExtractorConfig {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: process.cwd(),
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { tsconfigFilePath: resolve("tsconfig.build.json"), skipLibCheck: true },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: folder,
        reportTempFolder: join(folder, "temp"),
        // Users can reach a type that an export mentions, so a change to it must show too.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: {
          "ae-forgotten-export": { logLevel: ExtractorLogLevel.None, addToApiReportFile: true },
        },
      },
    },
  });
}

/** The text of each report, by its file name. */
function extract(entries: Entry[]): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), "api-report-"));
  try {
    const configs = entries.map((entry) => configure(entry, folder));
    const compilerState = CompilerState.create(configs[0], {
      additionalEntryPoints: entries.map(({ types }) => types),
    });
    return new Map(
      entries.map(({ report }, index) => {
        const { succeeded } = Extractor.invoke(configs[index], {
          compilerState,
          localBuild: true,
          messageCallback: (message) => {
            message.handled = message.logLevel !== ExtractorLogLevel.Error;
          },
        });
        if (!succeeded) throw new Error(`The types behind ${report} have errors.`);
        return [report, readFileSync(join(folder, report), "utf8")];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function readSaved(): Map<string, string> {
  const files = existsSync(REPORTS) ? readdirSync(REPORTS).filter((file) => file.endsWith(SUFFIX)) : [];
  // Git may check text out with Windows line ends.
  return new Map(
    files.map((file) => [file, readFileSync(join(REPORTS, file), "utf8").replaceAll("\r\n", "\n")]),
  );
}

/** The package is the one in the working directory. */
function checkPackage(): void {
  const { update } = parseArgs({ options: { update: { type: "boolean" } } }).values;
  const [fresh, saved] = [extract(readEntries()), readSaved()];
  const stale = [...new Set([...fresh.keys(), ...saved.keys()])].filter(
    (file) => fresh.get(file) !== saved.get(file),
  );
  if (stale.length > 0 && !update) {
    throw new Error(
      `The public API differs from ${stale.map((file) => resolve(REPORTS, file)).join(", ")}. ` +
        "If that is meant, run `npm run api -- --update` and commit the result.",
    );
  }
  mkdirSync(REPORTS, { recursive: true });
  for (const file of stale) {
    const text = fresh.get(file);
    if (text === undefined) rmSync(join(REPORTS, file));
    else writeFileSync(join(REPORTS, file), text);
  }
  console.log(stale.length > 0 ? `Updated ${stale.join(", ")}.` : "The public API matches its reports.");
}

try {
  for (const folder of Object.values(PACKAGES)) {
    process.chdir(folder);
    checkPackage();
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
