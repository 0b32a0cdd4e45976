// Refuses a file whose numbers would have a loader read out of bounds, or ask for more memory than a level needs.
import { meshoptSpanOf, type LevelJson, type Span } from "./json.js";

/** For a file with its buffers, and again for its vertex data once decoded. */
export const MAX_BYTES = 2 ** 30;
const MAX_NESTING = 256;
const MAX_ITEMS = 1_000_000;

const LISTS = [
  "accessors",
  "animations",
  "buffers",
  "bufferViews",
  "images",
  "materials",
  "meshes",
  "nodes",
  "scenes",
  "textures",
];
export const COMPONENT_COUNTS: Record<string, number> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};
export const COMPONENT_SIZES: Record<number, number> = {
  5120: 1,
  5121: 1,
  5122: 2,
  5123: 2,
  5125: 4,
  5126: 4,
};

export function damaged(fault: string): Error {
  return new Error(`The file is damaged: ${fault}.`);
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

export function checkStructure(json: LevelJson): void {
  checkNesting(json);
  for (const name of LISTS) {
    const list = json[name] === undefined ? [] : json[name];
    if (!Array.isArray(list) || !list.every(isObject)) throw damaged(`its ${name} are not a list of objects`);
    if (list.length > MAX_ITEMS) throw new Error(`The file has over a million ${name}.`);
  }
  for (const names of [json.extensionsUsed ?? [], json.extensionsRequired ?? []])
    if (!Array.isArray(names) || !names.every((name) => typeof name === "string"))
      throw damaged("its extensions are not a list of names");
  for (const { uri } of [...(json.buffers ?? []), ...(json.images ?? [])])
    if (uri !== undefined && typeof uri !== "string") throw damaged("a uri is not text");
  if (checkViews(json) + checkAccessors(json) > 2 * MAX_BYTES)
    throw new Error("The file's data is over 2 GiB once decoded.");
}

function checkNesting(json: object): void {
  for (let depth = 0, level = [json]; level.length > 0; depth++) {
    if (depth > MAX_NESTING) throw new Error(`The file nests its JSON over ${MAX_NESTING} deep.`);
    level = level.flatMap((value) => Object.values(value).filter(isObject));
  }
}

/** Returns the total decoded size of the compressed views, in bytes. */
function checkViews({ buffers = [], bufferViews = [] }: LevelJson): number {
  if (!buffers.every(({ byteLength }) => isCount(byteLength))) throw damaged("a buffer has no length");
  const fits = ({ buffer, byteOffset = 0, byteLength }: Span): boolean =>
    [buffer, byteOffset, byteLength].every(isCount) &&
    byteOffset + byteLength <= (buffers.at(buffer)?.byteLength ?? -1);
  return bufferViews.reduce((total, view, index) => {
    const packed = meshoptSpanOf(view);
    if (!fits(view) || (packed && !(fits(packed) && packed.count * packed.byteStride <= view.byteLength)))
      throw damaged(`buffer view ${index} lies outside its buffer`);
    return total + (packed ? view.byteLength : 0);
  }, 0);
}

/** Returns the total size of the accessors, in bytes. */
function checkAccessors({ accessors = [], bufferViews = [] }: LevelJson): number {
  return accessors.reduce(
    (total, { count, type, componentType, bufferView, byteOffset = 0, sparse }, index) => {
      const size = COMPONENT_COUNTS[type] * COMPONENT_SIZES[componentType];
      if (!size || !isCount(count) || !isCount(byteOffset) || (sparse && !(sparse.count <= count)))
        throw damaged(`accessor ${index} is malformed`);
      const view = isCount(bufferView) ? bufferViews.at(bufferView!) : undefined;
      const end = byteOffset + (count - 1) * (view?.byteStride || size) + size;
      if (bufferView !== undefined && !(view && end <= view.byteLength))
        throw damaged(`accessor ${index} lies outside its buffer view`);
      return total + count * size;
    },
    0,
  );
}
