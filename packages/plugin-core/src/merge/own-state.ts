import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { createUnlisted } from "../babylon/babylon-internals.js";

/** Properties that a merged mesh need not have. */
const NOT_NEEDED = [
  // `getMergeSource` leads back to these.
  "name id uniqueId metadata reservedDataStore goldbergData subdivisions subdivisionsX subdivisionsY",
  // Merging bakes these in, or has a rule of its own for them.
  "parent position rotation rotationQuaternion scaling scalingDeterminant material subMeshes isUnIndexed instances",
  "overrideMaterialSideOrientation isVisible inheritVisibility instancedBuffers rawBoundingInfo thinInstanceCount",
  // These tune Babylon's speed, or matter only with a feature that keeps a mesh from merging anyway.
  "doNotSyncBoundingInfo cullingStrategy generateOctree numBoneInfluencers computeBonesUsingShaders alphaIndex",
  "thinInstanceEnablePicking outlineWidth overlayAlpha edgesWidth",
  // The glTF loader observes these on ordinary meshes, and they still fire on a hidden source.
  "onDisposeObservable onMaterialChangedObservable",
].flatMap((names) => names.split(" "));

/** Reading one of these gives the mesh storage for a query. */
const OCCLUSION_QUERY = /occlu/i;

type Properties = Record<string, unknown>;

/**
 * Finds state that a mesh would lose by being merged. It compares all public properties with those of a new mesh, so it also
 * finds those that the app has added, and those of later versions of Babylon.
 */
export class OwnState {
  private readonly ignored: ReadonlySet<string>;
  private readonly defaults = new Map<string, unknown>();
  private readonly accessors: string[] = [];

  /** `carried` are the properties that a merged mesh takes from its sources. */
  constructor(scene: Scene, carried: readonly string[]) {
    this.ignored = new Set([...NOT_NEEDED, ...carried]);
    const fresh = createUnlisted(scene, () => new Mesh("", scene));
    for (
      let type: object | null = Mesh.prototype;
      type;
      type = Object.getPrototypeOf(type) as object | null
    ) {
      for (const [name, property] of Object.entries(Object.getOwnPropertyDescriptors(type)))
        if (property.get && property.set && this.isCompared(name) && !OCCLUSION_QUERY.test(name))
          this.accessors.push(name);
    }
    for (const name of [...Object.keys(fresh), ...this.accessors])
      this.defaults.set(name, (fresh as unknown as Properties)[name]);
    // This is all that it holds. Disposing the whole mesh would also empty the scene's list of active meshes.
    fresh.getMeshUniformBuffer().dispose();
  }

  /** The name of the first property that differs; undefined if none does. */
  find(mesh: AbstractMesh): string | undefined {
    const differs = (name: string): boolean => this.differs(name, (mesh as unknown as Properties)[name]);
    return (
      Object.keys(mesh).find((name) => this.isCompared(name) && differs(name)) ?? this.accessors.find(differs)
    );
  }

  private isCompared(name: string): boolean {
    return !name.startsWith("_") && !this.ignored.has(name);
  }

  private differs(name: string, value: unknown): boolean {
    const usual = this.defaults.get(name);
    if (value === usual || value === undefined || value === null) return false;
    if (value instanceof Observable) return value.hasObservers();
    // A colour or a vector has an effect only together with a flag, which is compared too.
    if (typeof usual === "object" && usual !== null) return false;
    return Boolean(value) || Boolean(usual);
  }
}
