// The parts of a glTF file that lead from a node to its bytes, and where one names another by its index.
import type { GltfJson } from "../gltf-file.js";

export interface Part {
  extensions?: Record<string, unknown>;
  extras?: unknown;
}

export interface Span {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export type View = Part & Span & { byteStride?: number; target?: number };

export type Accessor = Part & {
  bufferView?: number;
  byteOffset?: number;
  componentType: number;
  type: string;
  count: number;
  min?: number[];
  max?: number[];
  sparse?: { indices?: object; values?: object };
};

export type Primitive = Part & {
  attributes: Record<string, number | undefined>;
  indices?: number;
  material?: number;
  mode?: number;
  targets?: object[];
};

export interface Gltf {
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: (Part & { mesh?: number })[];
  meshes?: (Part & { primitives: Primitive[] })[];
  materials?: Part[];
  accessors?: Accessor[];
  bufferViews?: View[];
  buffers?: (Part & { byteLength: number; uri?: string })[];
  images?: object[];
  skins?: object[];
  animations?: { samplers?: object[] }[];
}

/** The lists that an edit may take items out of. Each names only items of the next. */
export const DATA_LISTS = ["meshes", "accessors", "bufferViews", "buffers"] as const;
export type DataList = (typeof DATA_LISTS)[number];

export const DRACO = "KHR_draco_mesh_compression";
export const INSTANCING = "EXT_mesh_gpu_instancing";

export function partsOf(json: GltfJson): Gltf {
  return json as Gltf;
}

/** Where the bytes of a view are, if meshopt has compressed it. */
export function meshoptSpanOf({
  extensions,
}: View): (Span & { byteStride: number; mode: string }) | undefined {
  const span = extensions?.EXT_meshopt_compression ?? extensions?.KHR_meshopt_compression;
  return span as (Span & { byteStride: number; mode: string }) | undefined;
}

/** The accessors of a node's instances, by attribute. */
export function instanceAttributesOf({ extensions }: Part): Record<string, number> {
  return (extensions?.[INSTANCING] as { attributes?: Record<string, number> } | undefined)?.attributes ?? {};
}

/** A property that holds an index. */
export interface Reference {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly index: number;
}

/** All references to the items of a list that glTF itself, Draco, meshopt and instancing can make. */
export function referencesTo(gltf: Gltf, list: DataList): Reference[] {
  const { nodes = [], meshes = [], accessors = [], bufferViews = [], images = [], skins = [] } = gltf;
  const primitives = meshes.flatMap((mesh) => mesh.primitives);
  switch (list) {
    case "meshes":
      return referencesIn(nodes, "mesh");
    case "accessors": {
      const samplers = (gltf.animations ?? []).flatMap((animation) => animation.samplers);
      return [
        referencesIn(primitives.flatMap(({ attributes, targets = [] }) => [attributes, ...targets])),
        referencesIn(primitives, "indices"),
        referencesIn(nodes.map(instanceAttributesOf)),
        referencesIn(skins, "inverseBindMatrices"),
        referencesIn(samplers, "input"),
        referencesIn(samplers, "output"),
      ].flat();
    }
    case "bufferViews":
      return referencesIn(
        [
          ...accessors.flatMap((accessor) => [accessor, accessor.sparse?.indices, accessor.sparse?.values]),
          ...primitives.map(({ extensions }) => extensions?.[DRACO]),
          ...images,
        ],
        "bufferView",
      );
    case "buffers":
      return referencesIn([...bufferViews, ...bufferViews.map(meshoptSpanOf)], "buffer");
  }
}

/** With no key, every property is a reference. */
function referencesIn(holders: readonly unknown[], onlyKey?: string): Reference[] {
  return (holders.filter(Boolean) as Record<string, unknown>[]).flatMap((holder) =>
    (onlyKey ? [onlyKey] : Object.keys(holder)).flatMap((key) => {
      const index = holder[key];
      return typeof index === "number" ? { holder, key, index } : [];
    }),
  );
}
