import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { sourceOf } from "../babylon/nodes.js";

/** Pushing to one of these lists visits every mesh of the scene, so it is done with many at once. */
const PUSHED_AT_ONCE = 8192;

/** Something that singles meshes out: a shadow map, another render target, or a light's filter. */
export interface MeshList {
  /** Set if it is a shadow map's, and so can take a proxy in place of its meshes. */
  readonly generator?: IShadowGenerator;
  /** Whether it is a light's filter, which also applies to the instances of the meshes on it. */
  readonly isFilter?: boolean;
  add(meshes: readonly AbstractMesh[]): void;
  remove(meshes: ReadonlySet<AbstractMesh>): void;
}

/** The lists that some meshes are on. Meshes that are on the same ones share this object. */
export class Membership {
  private readonly extensions = new Map<MeshList, Membership>();

  constructor(readonly lists: readonly MeshList[]) {}

  with(list: MeshList): Membership {
    if (this.lists.at(-1) === list) return this;
    if (!this.extensions.has(list)) this.extensions.set(list, new Membership([...this.lists, list]));
    return this.extensions.get(list)!;
  }
}

/** Which lists each mesh of a scene is on, read once. */
export class MeshLists {
  private readonly none = new Membership([]);
  private readonly casting = new Map<AbstractMesh, Membership>();
  private readonly others = new Map<AbstractMesh, Membership>();

  constructor(scene: Scene) {
    const generators = scene.lights.flatMap((light) => [...(light.getShadowGenerators()?.values() ?? [])]);
    const ofShadows = new Map(
      generators.map((generator) => [generator.getShadowMap()?.renderList, generator]),
    );
    for (const renderer of scene.objectRenderers) {
      const { renderList, renderListPredicate } = renderer;
      // The glTF loader keeps the list for transmission up to date by itself.
      if (renderer.name === "opaqueSceneTexture" || renderList === scene.meshes) continue;
      if (renderListPredicate) this.enter(byPredicate(renderer), scene.meshes.filter(renderListPredicate));
      else if (renderList)
        this.enter(
          { ...byArray(() => renderer.renderList), generator: ofShadows.get(renderList) },
          renderList,
        );
    }
    for (const light of scene.lights) {
      for (const filter of ["includedOnlyMeshes", "excludedMeshes"] as const) {
        // An instance is lit as its source is.
        const lit = light[filter].flatMap((mesh) =>
          mesh.isAnInstance ? [] : [mesh, ...(sourceOf(mesh).instances ?? [])],
        );
        this.enter({ ...byArray(() => light[filter]), isFilter: true }, lit);
      }
    }
  }

  castingOf(mesh: AbstractMesh): Membership {
    return this.casting.get(mesh) ?? this.none;
  }

  othersOf(mesh: AbstractMesh): Membership {
    return this.others.get(mesh) ?? this.none;
  }

  private enter(list: MeshList, meshes: readonly AbstractMesh[]): void {
    const memberships = list.generator ? this.casting : this.others;
    for (const mesh of meshes) memberships.set(mesh, (memberships.get(mesh) ?? this.none).with(list));
  }
}

function byArray(arrayOf: () => AbstractMesh[] | null): MeshList {
  return {
    add(meshes) {
      for (let i = 0; i < meshes.length; i += PUSHED_AT_ONCE)
        arrayOf()?.push(...meshes.slice(i, i + PUSHED_AT_ONCE));
    },
    remove(meshes) {
      const array = arrayOf() ?? [];
      let count = 0;
      for (const mesh of array) if (!meshes.has(mesh)) array[count++] = mesh;
      if (count < array.length) array.splice(count, array.length - count);
    },
  };
}

/** The user's predicate knows nothing of merged meshes, so it is wrapped while there are some. */
function byPredicate(renderer: ObjectRenderer): MeshList {
  const added = new Set<AbstractMesh>();
  const given = renderer.renderListPredicate;
  const wrapped = (mesh: AbstractMesh): boolean => added.has(mesh) || given(mesh);
  return {
    add(meshes) {
      for (const mesh of meshes) added.add(mesh);
      renderer.renderListPredicate = wrapped;
    },
    remove(meshes) {
      for (const mesh of meshes) added.delete(mesh);
      if (added.size === 0 && renderer.renderListPredicate === wrapped) renderer.renderListPredicate = given;
    },
  };
}
