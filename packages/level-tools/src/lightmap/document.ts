// A level as a glTF-Transform document, to read its geometry from and to make a proxy of. A level is never written from one.
import { Logger, NodeIO, type Document } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { DRACO, unlist } from "../files/json.js";
import { embedImages } from "../files/images.js";
import { concerning, isData, notFetched, type LevelFile } from "../files/level-file.js";
import { Package } from "../files/pack.js";

/** Those that hold geometry, or that change how light falls. */
const EXTENSIONS = ALL_EXTENSIONS.filter(({ EXTENSION_NAME }) =>
  /_(materials_(?!variants)|texture_|lights_punctual|draco_|mesh_quantization)/.test(EXTENSION_NAME),
);

const io = new NodeIO().registerExtensions(EXTENSIONS).setLogger(new Logger(Logger.Verbosity.SILENT));

/** Its nodes are in the file's order, and its geometry is not compressed. */
export function readDocument(level: LevelFile): Promise<Document> {
  return concerning(level.path, async () => {
    const packed = await Package.of(level);
    await embedImages(packed, level.path);
    for (const image of packed.json.images ?? []) {
      if (image.uri === undefined) continue;
      if (!isData(image.uri)) throw notFetched(image.uri);
      // glTF-Transform knows the scheme only in lower case.
      image.uri = image.uri.replace(/^data/i, "data");
    }
    unlist(packed.json, (name) => !EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name));
    io.registerDependencies({ "draco3d.decoder": await draco.createDecoderModule() });
    const document = await io.readBinary(packed.toGlb());
    document.disposeExtension(DRACO);
    return document;
  });
}

/** As a .glb. */
export function writeDocument(document: Document): Promise<Uint8Array> {
  const root = document.getRoot();
  for (const accessor of root.listAccessors())
    if (accessor.listParents().every((parent) => parent === root)) accessor.dispose();
  return io.writeBinary(document);
}
