import { DRACO, MESHOPT, type LevelJson, type Primitive } from "../files/json.js";

/** The name of the extension that has compressed a primitive; null if none has. */
export function compressionOf({ accessors, bufferViews }: LevelJson, primitive: Primitive): string | null {
  if (primitive.extensions?.[DRACO]) return DRACO;
  const view = bufferViews?.[accessors?.[primitive.attributes.POSITION ?? -1]?.bufferView ?? -1];
  return MESHOPT.find((name) => view?.extensions?.[name]) ?? null;
}

/** That of the first primitive that is compressed. */
export function compressionOfLevel(json: LevelJson): string | null {
  const primitives = (json.meshes ?? []).flatMap((mesh) => mesh.primitives ?? []);
  return primitives.map((primitive) => compressionOf(json, primitive)).find(Boolean) ?? null;
}
