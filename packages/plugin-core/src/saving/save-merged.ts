import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { GltfBuffers } from "../format/gltf-buffers.js";
import { parseGltfFile, writeGltfFile, type GltfJson, type GltfPrimitive } from "../format/gltf-file.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import { findFileNodes, type FileNodes } from "./file-nodes.js";
import { addNodeToFile, saveLevel } from "./save-level.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { extrasOf } from "../babylon/extras.js";
import { isMesh, isPrimitive, walk } from "../babylon/nodes.js";
import type { RoomManager } from "../room-manager.js";
import { mergedInto, mergedMeshes } from "../babylon/merged-meshes.js";

const SEMANTICS: Record<string, string | undefined> = {
  position: "POSITION",
  normal: "NORMAL",
  tangent: "TANGENT",
  color: "COLOR_0",
  uv: "TEXCOORD_0",
  ...Object.fromEntries([2, 3, 4, 5, 6].map((set) => [`uv${set}`, `TEXCOORD_${set - 1}`])),
};

/**
 * As `saveLevel`, but with the merged meshes in place of their sources. Every node stays, and so do rooms and portals.
 * It throws if sources have been freed, or if a merge takes in a mesh or a material that the file does not have.
 */
export function saveMergedLevel(
  manager: RoomManager,
  originalBytes: Uint8Array | ArrayBuffer,
): Uint8Array<ArrayBuffer> {
  const file = parseGltfFile(saveLevel(manager, originalBytes));
  const { json } = file;
  // The scene's nodes are matched with the file as it was loaded. Saving has only added to its nodes.
  const loaded = parseGltfFile(
    ArrayBuffer.isView(originalBytes) ? originalBytes : new Uint8Array(originalBytes),
  );
  const inFile = findFileNodes(manager.scene, loaded.json);
  const meshes: AbstractMesh[] = [];
  walk(inFile.root, (node) => {
    if (isMesh(node)) meshes.push(node);
  });
  const buffers = new GltfBuffers(file);
  for (const mesh of meshes) {
    const merged = mergedMeshes.get(mesh);
    if (!merged || mesh.layerMask === 0) continue;
    if (!merged.hasSources)
      throw new Error(`The sources of "${mesh.name}" have been freed, so it cannot be saved.`);
    const added = addNodeToFile(json, inFile, mesh);
    added.mesh = (json.meshes ??= []).push({ primitives: [primitiveOf(mesh, buffers)] }) - 1;
    added.extras = { ...extrasOf(mesh), [NODE_PROPERTIES.mergingMode.key]: "off" };
  }
  dropSources(
    json,
    inFile,
    meshes.filter((mesh) => mergedInto.has(mesh)),
  );
  return writeGltfFile(buffers.finish());
}

function primitiveOf(mesh: AbstractMesh, buffers: GltfBuffers): GltfPrimitive {
  const attributes: Record<string, number> = {};
  for (const [kind, semantic] of Object.entries(SEMANTICS)) {
    const values = mesh.getVerticesData(kind) as Float32Array | null;
    if (values)
      attributes[semantic!] = buffers.addVertices(
        values,
        values.length / mesh.getTotalVertices(),
        kind === "position",
      );
  }
  const material = mesh.material && gltfIndexOf(mesh.material, "materials");
  if (material === null && mesh.material && mesh.material.name !== "__GLTFLoader._default")
    throw new Error(`The material of "${mesh.name}" is not of this file, so it cannot be saved.`);
  const indices = buffers.addIndices(mesh.getIndices() as Uint16Array | Uint32Array);
  return { attributes, indices, ...(material !== null && { material }) };
}

function dropSources(json: GltfJson, { indices }: FileNodes, sources: readonly AbstractMesh[]): void {
  const dropped = new Map<Node, Set<number>>();
  for (const source of sources) {
    const isWhole = indices.has(source);
    const node = isWhole ? source : isPrimitive(source) ? source.parent! : null;
    if (!node || !indices.has(node))
      throw new Error(`"${source.name}" is merged, but is not of this file, so it cannot be saved.`);
    if (!dropped.has(node)) dropped.set(node, new Set());
    dropped.get(node)!.add(isWhole ? 0 : Number(/\d+$/.exec(source.name)![0]));
  }
  for (const [node, primitives] of dropped) {
    const target = json.nodes![indices.get(node)!];
    const mesh = json.meshes![target.mesh!];
    const kept = mesh.primitives.filter((_, i) => !primitives.has(i));
    if (kept.length > 0) {
      target.mesh = json.meshes!.push({ ...mesh, primitives: kept }) - 1;
      continue;
    }
    delete target.mesh;
    delete (target.extensions as Record<string, unknown> | undefined)?.EXT_mesh_gpu_instancing;
  }
}
