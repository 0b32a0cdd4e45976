import { allUsable } from "../geometry/vector.js";
import { parseJsonFile } from "./json-text.js";
import { FORMAT_VERSION, SETTING_KEYS } from "./properties.js";

const FORMAT = "babylon-portals-edits";
const MAX_BYTES = 64 * 2 ** 20;

/** A node's name; with its place among the siblings of that name, counted from 0, if it is not the first. */
export type PathStep = string | readonly [name: string, index: number];

/** What was changed on one node. */
export interface NodeEdit {
  /** From a top node of the file down. */
  readonly path: readonly PathStep[];
  /** By extras key; null removes a key. */
  readonly extras: Readonly<Record<string, unknown>>;
  /** For a node that the edits add, its transform within its parent. */
  readonly matrix?: readonly number[];
  /** For a node that the edits give another parent: its name, and its place among all the file's nodes of that name. */
  readonly source?: PathStep;
}

export function writeEditFile(edits: readonly NodeEdit[]): string {
  const lines = edits.map((edit) => `    ${JSON.stringify(edit)}`).join(",\n");
  return `{\n  "format": "${FORMAT}",\n  "version": ${FORMAT_VERSION},\n  "edits": [\n${lines}\n  ]\n}\n`;
}

/** Throws an error of one sentence for anything that is not a valid edit file. */
export function parseEditFile(file: string | Uint8Array): NodeEdit[] {
  if (file.length > MAX_BYTES) throw new Error("An edit file may be at most 64 MiB.");
  const json = parseJsonFile(file, "This is no edit file") as Record<string, unknown> | null;
  if (json?.format !== FORMAT) throw new Error(`This is no edit file: its "format" is not "${FORMAT}".`);
  if (Number(json.version) !== FORMAT_VERSION) {
    throw new Error(
      `This edit file is not of version ${FORMAT_VERSION}, the only one that this release reads.`,
    );
  }
  if (!Array.isArray(json.edits)) throw new Error('This edit file is damaged: its "edits" are not a list.');
  json.edits.forEach((edit: Partial<NodeEdit> | null, index) => {
    const fault = faultIn(edit ?? {});
    if (fault) throw new Error(`This edit file is damaged: edit ${index + 1} ${fault}.`);
  });
  return json.edits as NodeEdit[];
}

function faultIn({ path, extras, matrix, source }: Partial<NodeEdit>): string | null {
  const isStep = (step: unknown): boolean =>
    typeof step === "string" ||
    (Array.isArray(step) && typeof step[0] === "string" && Number.isInteger(step[1]));
  if (!Array.isArray(path) || path.length === 0 || !path.every(isStep)) return 'has no "path" of node names';
  if (source !== undefined && !isStep(source)) return 'has a "source" that is no node name';
  if (typeof extras !== "object" || extras === null || Array.isArray(extras)) return 'has no "extras"';
  const unknown = Object.keys(extras).find((key) => !SETTING_KEYS.has(key));
  if (unknown !== undefined) return `sets ${JSON.stringify(unknown.slice(0, 40))}, which is no setting`;
  const isMatrix =
    Array.isArray(matrix) && matrix.length === 16 && matrix.every((value) => typeof value === "number");
  return matrix === undefined || (isMatrix && allUsable(matrix))
    ? null
    : 'has a "matrix" that is not 16 finite numbers';
}
