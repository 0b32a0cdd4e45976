import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";

/** Files by their paths within what was dropped or chosen, with `/` between folders. */
export type ChosenFiles = ReadonlyMap<string, File>;

const MODEL = /\.gl(b|tf)$/i;
const MOST_NAMED = 5;
/** A multiple of three bytes, so that the pieces of base64 can be joined. */
const CHUNK = 0x6000;

/** Finds the model among some files, and gives it as one file that holds its buffers and images. */
export async function gatherModel(files: ChosenFiles): Promise<File> {
  const path = modelPathOf(files);
  const model = files.get(path)!;
  const gltf = parseGltfFile(new Uint8Array(await model.arrayBuffer()));
  const { buffers = [], images = [] } = gltf.json as Partial<
    Record<"buffers" | "images", { uri?: unknown }[]>
  >;
  const outside = [...buffers, ...images].filter(
    ({ uri }) => typeof uri === "string" && !/^data:/i.test(uri),
  );
  if (outside.length === 0) return model;

  const found = outside.map(({ uri }) => fileAt(String(uri), path, files));
  const missing = outside.filter((_, i) => !found[i]).map(({ uri }) => String(uri));
  if (missing.length > 0)
    throw new Error(
      `It needs ${listed(missing)}. Drop the model together with its other files, or drop their folder.`,
    );
  for (const [i, part] of outside.entries()) part.uri = await dataUriOf(found[i]!);
  return new File([writeGltfFile(gltf)], model.name);
}

/** A lone file is tried whatever its name. Of several models, the one nearest to the top is meant. */
function modelPathOf(files: ChosenFiles): string {
  const paths = [...files.keys()];
  if (paths.length === 1) return paths[0];
  const depthOf = (path: string): number => path.split("/").length;
  // macOS keeps a file's attributes in a second file, whose name starts with a dot.
  const models = paths.filter((path) => MODEL.test(path) && !nameOf(path).startsWith("."));
  const least = Math.min(...models.map(depthOf));
  const top = models.filter((path) => depthOf(path) === least);
  if (top.length === 0) throw new Error("There is no .glb or .gltf file among them.");
  if (top.length > 1) throw new Error(`There are several models: ${listed(top)}. Drop only one.`);
  return top[0];
}

/** The file at the right path, or else the only one of that name: files that are chosen one by one lose their folders. */
function fileAt(uri: string, modelPath: string, files: ChosenFiles): File | undefined {
  const steps = modelPath.split("/").slice(0, -1);
  for (const step of decoded(uri).split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  const path = steps.join("/");
  const matching = (simplify: (path: string) => string): string[] =>
    [...files.keys()].filter((each) => simplify(each) === simplify(path));
  const plain = (text: string): string => text.normalize().toLowerCase();
  const only = [String, plain, (each: string) => plain(nameOf(each))]
    .map(matching)
    .find(({ length }) => length === 1);
  return only && files.get(only[0]);
}

/** Some exporters write a name such as `50%.png` with no escapes. */
function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

async function dataUriOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  let base64 = "";
  for (let at = 0; at < bytes.length; at += CHUNK)
    base64 += btoa(String.fromCharCode(...bytes.subarray(at, at + CHUNK)));
  return `data:${file.type.startsWith("image/") ? file.type : "application/octet-stream"};base64,${base64}`;
}

function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function listed(names: readonly string[]): string {
  const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + rest;
}
