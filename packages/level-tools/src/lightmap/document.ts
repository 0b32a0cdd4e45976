// A level as a glTF-Transform document, for the commands that change its geometry.
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { Logger, NodeIO, type Document } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { unlist, type Extensible, type LevelJson } from "../files/json.js";
import { concerning, notFetched, type LevelFile } from "../files/level-file.js";
import { Package } from "../files/pack.js";

const KNOWN = new Set<string>(ALL_EXTENSIONS.map(({ EXTENSION_NAME }) => EXTENSION_NAME));

const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).setLogger(new Logger(Logger.Verbosity.SILENT));

/** Its nodes are in the file's order, and its geometry is not compressed. */
export function readDocument(level: LevelFile): Promise<Document> {
  return concerning(level.path, async () => {
    const packed = await (await Package.of(level)).embedImages();
    const remote = packed.json.images?.find(({ uri }) => uri !== undefined && !uri.startsWith("data:"));
    if (remote) throw notFetched(remote.uri!);
    unlist(packed.json, (name) => !KNOWN.has(name));
    io.registerDependencies({ "draco3d.decoder": await draco.createDecoderModule() });
    const document = await io.readBinary(packed.toGlb());
    document.disposeExtension("KHR_draco_mesh_compression");
    return document;
  });
}

/** As a .glb. With the file that it was read from, extensions that the library does not know are carried over. */
export async function writeDocument(document: Document, original?: LevelJson): Promise<Uint8Array> {
  const root = document.getRoot();
  for (const accessor of root.listAccessors())
    if (accessor.listParents().every((parent) => parent === root)) accessor.dispose();
  const file = parseGltfFile(await io.writeBinary(document));
  if (original) carryUnknownExtensions(original, file.json as LevelJson);
  return writeGltfFile(file);
}

function carryUnknownExtensions(from: LevelJson, to: LevelJson): void {
  const ownersIn = (json: LevelJson): Extensible[] =>
    [json, ...["nodes", "materials", "scenes"].flatMap((list) => json[list] ?? [])] as Extensible[];
  const isForeign = (name: string): boolean => !KNOWN.has(name) && !name.endsWith("meshopt_compression");
  const targets = ownersIn(to);
  ownersIn(from).forEach(({ extensions = {} }, i) => {
    for (const name of Object.keys(extensions).filter(isForeign))
      (targets[i].extensions ??= {})[name] = extensions[name];
  });
  for (const list of ["extensionsUsed", "extensionsRequired"] as const)
    for (const name of from[list]?.filter(isForeign) ?? []) (to[list] ??= []).push(name);
}
