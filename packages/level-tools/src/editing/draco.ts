import type { EncoderModule, Mesh } from "draco3dgltf";
import {
  bytesOf,
  longestSideOf,
  precisionOf,
  vertexCountOf,
  widthOf,
  type Attribute,
  type Bounds,
  type Geometry,
} from "./geometry.js";

export interface DracoMesh {
  readonly bytes: Uint8Array;
  /** Draco's own number for each attribute. */
  readonly ids: Record<string, number>;
  /** Draco joins equal vertices, and drops triangles with no area. */
  readonly vertexCount: number;
  readonly cornerCount: number;
}

const ADDERS = {
  5120: "AddInt8Attribute",
  5121: "AddUInt8Attribute",
  5122: "AddInt16Attribute",
  5123: "AddUInt16Attribute",
  5125: "AddUInt32Attribute",
  5126: "AddFloatAttribute",
} as const;
const SPEED = 5;

/** Positions are rounded to a grid over `volume`, so meshes that share it still meet. Null if Draco refuses the mesh. */
export function encodeDraco(draco: EncoderModule, geometry: Geometry, volume: Bounds): DracoMesh | null {
  const [builder, mesh, output] = [new draco.MeshBuilder(), new draco.Mesh(), new draco.DracoInt8Array()];
  const encoder = new draco.ExpertEncoder(mesh);
  const add = (to: Mesh, name: string, attribute: Attribute): number =>
    builder[ADDERS[attribute.accessor.componentType as keyof typeof ADDERS]](
      to,
      roleOf(draco, name),
      vertexCountOf(geometry),
      widthOf(attribute),
      attribute.values,
    );
  try {
    const ids: Record<string, number> = {};
    for (const [name, attribute] of geometry.attributes) {
      ids[name] = add(mesh, name, attribute);
      const bits = precisionOf(name, attribute);
      if (bits === undefined) continue;
      const origin = volume.min as [number, number, number];
      if (name !== "POSITION") encoder.SetAttributeQuantization(ids[name], bits);
      else encoder.SetAttributeExplicitQuantization(ids[name], bits, 3, origin, longestSideOf(volume) || 1);
    }
    builder.AddFacesToMesh(mesh, Math.floor(geometry.corners.length / 3), Uint32Array.from(geometry.corners));
    encoder.SetSpeedOptions(SPEED, SPEED);
    encoder.SetEncodingMethod(draco.MESH_EDGEBREAKER_ENCODING);
    encoder.SetTrackEncodedProperties(true);
    const length = encoder.EncodeToDracoBuffer(true, output);
    if (length <= 0 || encoder.GetNumberOfEncodedFaces() === 0) return null;
    return {
      bytes: bytesOf(new Int8Array(length).map((_, i) => output.GetValue(i))),
      ids,
      vertexCount: encoder.GetNumberOfEncodedPoints(),
      cornerCount: encoder.GetNumberOfEncodedFaces() * 3,
    };
  } finally {
    for (const each of [encoder, output, mesh, builder]) draco.destroy(each);
  }
}

function roleOf(draco: EncoderModule, name: string): number {
  if (name === "POSITION" || name === "NORMAL") return draco[name];
  return name.startsWith("TEXCOORD_")
    ? draco.TEX_COORD
    : name.startsWith("COLOR_")
      ? draco.COLOR
      : draco.GENERIC;
}
