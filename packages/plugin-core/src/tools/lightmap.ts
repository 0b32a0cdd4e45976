import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { inheritedSetting } from "../babylon/extras.js";
import { MultiMap } from "../util/multi-map.js";
import { checkRange } from "../world/model/descriptions.js";

export interface LightmapOptions {
  /** The meshes to light. Default: all that `unwrap` or `unmerge` marked, or if there are none, all with a second UV set. */
  readonly meshes?: readonly AbstractMesh[];
  /** The lights that were baked, which stop lighting those meshes. Default: those that came from a glTF file. */
  readonly bakedLights?: readonly Light[];
  /** The light that white stands for, as given to the baking script. Default: 4. */
  readonly range?: number;
}

/** A lightmap that is in use. */
export interface Lightmap {
  readonly meshes: readonly AbstractMesh[];
  /** Resolves once its images have loaded, and rejects if one cannot be. */
  readonly loaded: Promise<void>;
  /** Gives the meshes their materials and lights back. */
  dispose(): void;
}

type Lightmapped = Material & { lightmapTexture: BaseTexture | null };

const SHADOWS_ONLY = 2;
const GAMMA = 2.2;

/**
 * Lights a level's static meshes with baked light, in standard and PBR materials. Other lights add to it, and what
 * moves keeps all its lights. It throws, and changes nothing, if a mesh cannot take it.
 *
 * @param pages - The address of an sRGB image, or of one for each page.
 */
export function applyLightmap(
  scene: Scene,
  pages: string | readonly string[],
  options: LightmapOptions = {},
): Lightmap {
  const {
    meshes = unwrappedMeshesOf(scene),
    range = 4,
    bakedLights = scene.lights.filter(isFromFile),
  } = options;
  checkRange("range", range, 0);
  const urls = [pages].flat();
  const groups = groupByPlace(meshes, urls.length);
  const undo: (() => void)[] = [];
  const textures = new Map<string, Texture>();
  const loading: Promise<void>[] = [];
  const textureFor = (material: Material, { page, uvSet }: Place): Texture => {
    // A standard material computes lighting in sRGB values.
    const level = material.getClassName() === "StandardMaterial" ? range ** (1 / GAMMA) : range;
    const key = `${page} ${uvSet} ${level}`;
    const load = (onLoad: () => void, reject: (error: Error) => void): void => {
      const onError = (): void =>
        reject(new Error(`The lightmap ${urls[page].slice(0, 200)} could not be loaded.`));
      // Mipmaps would blend one chart into the next.
      const texture = new Texture(urls[page], scene, { noMipmap: true, invertY: false, onLoad, onError });
      textures.set(key, Object.assign(texture, { coordinatesIndex: uvSet, level, wrapU: 0, wrapV: 0 }));
    };
    if (!textures.has(key)) loading.push(new Promise(load));
    return textures.get(key)!;
  };

  const userCounts = new Map<Material | null, number>();
  for (const { material, isAnInstance } of scene.meshes)
    if (!isAnInstance) userCounts.set(material, (userCounts.get(material) ?? 0) + 1);
  for (const [material, byPlace] of groups) {
    for (const [, users] of byPlace.entries()) {
      const isShared = users.length < userCounts.get(material)!;
      const lit = isShared ? (material.clone(material.name) as Lightmapped) : material;
      const before = material.lightmapTexture;
      lit.lightmapTexture = textureFor(material, placeOf(users[0]));
      for (const mesh of users) mesh.material = lit;
      undo.push(() => {
        for (const mesh of users) mesh.material = material;
        if (isShared) lit.dispose();
        else lit.lightmapTexture = before;
      });
    }
  }

  // Babylon multiplies a lightmap by a surface's colour only in place of a light, and does so once for each such light.
  const carrier = new HemisphericLight("lightmap", Vector3.Up(), scene);
  Object.assign(carrier, {
    intensity: 0,
    lightmapMode: SHADOWS_ONLY,
    includedOnlyMeshes: [...meshes],
    renderPriority: 1e6,
  });
  for (const light of bakedLights) light.excludedMeshes = [...new Set([...light.excludedMeshes, ...meshes])];
  return {
    meshes,
    loaded: Promise.all(loading).then(() => undefined),
    dispose() {
      if (carrier.isDisposed()) return;
      const lit = new Set(carrier.includedOnlyMeshes);
      for (const light of bakedLights) {
        // `splice` is the only change to this list after which every version of Babylon updates the mesh's lights.
        const kept = light.excludedMeshes
          .splice(0, light.excludedMeshes.length)
          .filter((mesh) => !lit.has(mesh));
        light.excludedMeshes = kept;
      }
      for (const step of undo) step();
      for (const made of [carrier, ...textures.values()]) made.dispose();
    },
  };
}

interface Place {
  readonly page: number;
  readonly uvSet: number;
}

function placeOf(mesh: AbstractMesh): Place {
  return {
    page: inheritedSetting(NODE_PROPERTIES.lightmapPage, mesh) ?? 0,
    uvSet: inheritedSetting(NODE_PROPERTIES.lightmapUvSet, mesh) ?? 1,
  };
}

function hasUvs(mesh: AbstractMesh): boolean {
  const { uvSet } = placeOf(mesh);
  return mesh.isVerticesDataPresent(uvSet === 0 ? "uv" : `uv${uvSet + 1}`);
}

function canTake(mesh: AbstractMesh): mesh is AbstractMesh & { material: Lightmapped } {
  return !mesh.isAnInstance && hasUvs(mesh) && mesh.material !== null && "lightmapTexture" in mesh.material;
}

function unwrappedMeshesOf(scene: Scene): AbstractMesh[] {
  const fit = scene.meshes.filter(canTake);
  const marked = fit.filter((mesh) => inheritedSetting(NODE_PROPERTIES.lightmapPage, mesh) !== null);
  return marked.length > 0 ? marked : fit;
}

/** The loader puts each light below the node that holds it. */
function isFromFile({ parent }: Light): boolean {
  return parent !== null && gltfIndexOf(parent) !== null;
}

function groupByPlace(
  meshes: readonly AbstractMesh[],
  pageCount: number,
): Map<Lightmapped, MultiMap<string, AbstractMesh>> {
  if (meshes.length === 0)
    throw new Error("No mesh has lightmap UVs. Load the level that `babylon-portals unwrap` wrote.");
  const groups = new Map<Lightmapped, MultiMap<string, AbstractMesh>>();
  for (const mesh of meshes) {
    const { name } = mesh;
    const { page, uvSet } = placeOf(mesh);
    if (!canTake(mesh))
      throw new Error(`"${name}" is an instance, or lacks lightmap UVs or a standard or PBR material.`);
    if (page >= pageCount)
      throw new Error(`"${name}" is on page ${page} of the lightmap, counted from 0, which has no image.`);
    if (!groups.has(mesh.material)) groups.set(mesh.material, new MultiMap());
    groups.get(mesh.material)!.add(`${page} ${uvSet}`, mesh);
  }
  return groups;
}
