import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { extrasOf } from "../babylon/extras.js";
import { mergedInto, mergedMeshes } from "../babylon/merged-meshes.js";
import { isMesh, isPrimitive, walk } from "../babylon/nodes.js";
import type { ForeignData } from "../format/editing/foreign-data.js";
import { GltfEditor } from "../format/editing/gltf-editor.js";
import { INSTANCING, partsOf } from "../format/editing/parts.js";
import { parseGltfFile, writeGltfFile, type GltfJson, type GltfPrimitive } from "../format/gltf-file.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import { boxAround } from "../geometry/box.js";
import type { MergedMesh } from "../merge/merged-mesh.js";
import type { Vertices } from "../merge/vertices.js";
import type { RoomManager } from "../room-manager.js";
import { findFileNodes, type FileNodes } from "./file-nodes.js";
import { addNodeToFile, saveLevel } from "./save-level.js";

const SEMANTICS: Record<string, string> = {
  position: "POSITION",
  normal: "NORMAL",
  tangent: "TANGENT",
  color: "COLOR_0",
  uv: "TEXCOORD_0",
  ...Object.fromEntries([2, 3, 4, 5, 6].map((set) => [`uv${set}`, `TEXCOORD_${set - 1}`])),
};
const [UNSIGNED_SHORT, UNSIGNED_INT, FLOAT] = [5123, 5125, 5126];
const [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [34962, 34963];

/** The sources that were loaded from one node, and their places among its mesh's primitives. */
interface NodeSources {
  readonly sources: AbstractMesh[];
  readonly primitives: Set<number>;
}

/**
 * As `saveLevel`, but with the merged meshes in place of their sources. Every node stays, and so do rooms and portals.
 * A source that the file says more about than a merged mesh can hold is left as it is in the file.
 * It throws if sources have been freed, or if a merge takes in a mesh or a material that the file does not have.
 */
export function saveMergedLevel(
  manager: RoomManager,
  originalBytes: Uint8Array | ArrayBuffer,
  options: {
    /** Told of each source that is left alone, and why. Default: one warning to Babylon's logger. */
    readonly onLeftAlone?: (source: AbstractMesh, reason: string) => void;
    /** Whether sources that Draco or meshopt has compressed are replaced too, by plain floats. Default: false. */
    readonly decompress?: boolean;
  } = {},
): Uint8Array<ArrayBuffer> {
  const file = parseGltfFile(saveLevel(manager, originalBytes));
  // The scene's nodes are matched with the file as it was loaded. Saving has only added to its nodes.
  const loaded = parseGltfFile(
    ArrayBuffer.isView(originalBytes) ? originalBytes : new Uint8Array(originalBytes),
  );
  const inFile = findFileNodes(manager.scene, loaded.json);
  const meshes: AbstractMesh[] = [];
  walk(inFile.root, (node) => {
    if (isMesh(node)) meshes.push(node);
  });
  const merged = meshes.filter((mesh) => mergedMeshes.has(mesh) && mesh.layerMask !== 0);
  const freed = merged.find((mesh) => !mergedMeshes.get(mesh)!.hasSources);
  if (freed) throw new Error(`The sources of "${freed.name}" have been freed, so it cannot be saved.`);

  const editor = new GltfEditor(file);
  const leftAlone = new Map<AbstractMesh, string>();
  const foreign = editor._foreign;
  for (const [index, { sources, primitives }] of sourcesByNode(meshes, inFile)) {
    const reason =
      foreign.whyNotMerged(index) ??
      whyAncestorsKeep(sources[0], foreign, inFile) ??
      (!options.decompress &&
        foreign.isCompressed(index) &&
        "it is compressed, and a merged mesh would not be");
    if (reason) for (const source of sources) leftAlone.set(source, reason);
    else dropPrimitives(file.json, index, primitives);
  }
  for (const mesh of merged) {
    const vertices = (mergedMeshes.get(mesh) as MergedMesh).verticesWithout(leftAlone);
    if (vertices.indices.length === 0) continue;
    const added = addNodeToFile(file.json, inFile, mesh);
    added.mesh = (file.json.meshes ??= []).push({ primitives: [addPrimitive(editor, mesh, vertices)] }) - 1;
    added.extras = { ...extrasOf(mesh), [NODE_PROPERTIES.mergingMode.key]: "off" };
  }
  const bytes = writeGltfFile(editor.finish(file.rest !== null));
  if (options.onLeftAlone) for (const [source, reason] of leftAlone) options.onLeftAlone(source, reason);
  else warnOf(leftAlone);
  return bytes;
}

function sourcesByNode(meshes: readonly AbstractMesh[], { indices }: FileNodes): Map<number, NodeSources> {
  const byNode = new Map<number, NodeSources>();
  for (const source of meshes.filter((mesh) => mergedInto.has(mesh))) {
    const isWhole = indices.has(source);
    const index = indices.get(!isWhole && isPrimitive(source) ? source.parent! : source);
    if (index === undefined)
      throw new Error(`"${source.name}" is merged, but is not of this file, so it cannot be saved.`);
    if (!byNode.has(index)) byNode.set(index, { sources: [], primitives: new Set() });
    byNode.get(index)!.sources.push(source);
    byNode.get(index)!.primitives.add(isWhole ? 0 : Number(/\d+$/.exec(source.name)![0]));
  }
  return byNode;
}

/** What holds for a branch still holds for a merged mesh in that branch, so only the nodes below that mesh's parent count. */
function whyAncestorsKeep(
  source: AbstractMesh,
  foreign: ForeignData,
  { indices }: FileNodes,
): string | undefined {
  const merged = mergedInto.get(source);
  for (
    let above: Node | null = source.parent;
    above && !merged?.isDescendantOf(above);
    above = above.parent
  ) {
    const reason = indices.has(above) && foreign.whyBranchStays(indices.get(above)!);
    if (reason) return `it is below "${above.name}", and ${reason.replace(/\bit\b/, "that node")}`;
  }
  return undefined;
}

function warnOf(leftAlone: ReadonlyMap<AbstractMesh, string>): void {
  const [first] = leftAlone;
  if (leftAlone.size === 0) return;
  const more = leftAlone.size > 1 ? ` So are ${leftAlone.size - 1} more: onLeftAlone lists them.` : "";
  Logger.Warn(`babylon-portals: "${first[0].name}" is saved unmerged: ${first[1]}.${more}`);
}

function addPrimitive(editor: GltfEditor, mesh: AbstractMesh, vertices: Vertices): GltfPrimitive {
  const { json } = editor;
  const add = (values: ArrayBufferView, target: number, accessor: object, count: number): number => {
    const span = editor.append(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    const bufferView = (json.bufferViews ??= []).push({ ...span, target }) - 1;
    return (json.accessors ??= []).push({ bufferView, count, ...accessor }) - 1;
  };
  const attributes: Record<string, number> = {};
  for (const { kind, size, values } of vertices.attributes.filter((each) => each.kind in SEMANTICS)) {
    const box = kind === "position" && Array.from(boxAround(values));
    const accessor = {
      componentType: FLOAT,
      type: `VEC${size}`,
      ...(box && { min: box.slice(0, 3), max: box.slice(3) }),
    };
    attributes[SEMANTICS[kind]] = add(values as Float32Array, ARRAY_BUFFER, accessor, vertices.count);
  }
  const material = mesh.material && gltfIndexOf(mesh.material, "materials");
  if (material === null && mesh.material && mesh.material.name !== "__GLTFLoader._default")
    throw new Error(`The material of "${mesh.name}" is not of this file, so it cannot be saved.`);
  const corners = vertices.indices as Uint16Array | Uint32Array;
  const componentType = corners instanceof Uint16Array ? UNSIGNED_SHORT : UNSIGNED_INT;
  const indices = add(corners, ELEMENT_ARRAY_BUFFER, { componentType, type: "SCALAR" }, corners.length);
  return { attributes, indices, ...(material !== null && { material }) };
}

function dropPrimitives(json: GltfJson, node: number, primitives: ReadonlySet<number>): void {
  const { nodes, meshes } = partsOf(json);
  const target = nodes![node];
  const mesh = meshes![target.mesh!];
  const kept = mesh.primitives.filter((_, i) => !primitives.has(i));
  if (kept.length > 0) {
    target.mesh = meshes!.push({ ...mesh, primitives: kept }) - 1;
    return;
  }
  delete target.mesh;
  delete target.extensions?.[INSTANCING];
}
