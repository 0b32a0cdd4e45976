// The one rule of every writer: what carries data that we do not know, or is named by such data, is left alone.
import { kindOfExtension, type ExtensionKind } from "./extensions.js";
import { Mentions, type Mention } from "./mentions.js";
import { DRACO, instanceAttributesOf, type Gltf, type Part, type Primitive } from "./parts.js";

/** All that Babylon loads of a static mesh, and so all that a merged mesh can have. */
const MERGED_ATTRIBUTE = /^(POSITION|NORMAL|TANGENT|COLOR_0|TEXCOORD_[0-5]|TRANSLATION|ROTATION|SCALE)$/;
const USUAL_KEY = /^(name|primitives|weights|attributes|indices|material|mode|targets|extensions|extras)$/;

const LOST_BY_MERGING: readonly ExtensionKind[] = ["object", "unknown"];

export function hasExtras({ extras }: Part): boolean {
  return typeof extras === "object" ? Object.keys(extras ?? {}).length > 0 : extras !== undefined;
}

/** The name of the first extension of one of these kinds that any of the parts has. */
export function extensionAmong(parts: readonly Part[], kinds: readonly ExtensionKind[]): string | undefined {
  return parts
    .flatMap(({ extensions }) => Object.keys(extensions ?? {}))
    .find((name) => kinds.includes(kindOfExtension(name)));
}

/**
 * Each method gives its reason as a clause that names the data; undefined if there is none. A mesh is judged as a whole, as
 * data on one primitive may name another.
 */
export class ForeignData {
  readonly mentions: Mentions;
  private readonly rootsOfOtherScenes: ReadonlySet<number>;

  constructor(private readonly gltf: Gltf) {
    this.mentions = new Mentions(gltf);
    const others = (gltf.scenes ?? []).filter((_, index) => index !== (gltf.scene ?? 0));
    this.rootsOfOtherScenes = new Set(others.flatMap(({ nodes = [] }) => nodes));
  }

  /** Why the vertices of a node's mesh must keep their numbers, and its triangles their order. */
  whyNotRebuilt(node: number): string | undefined {
    const target = this.gltf.nodes![node];
    const mesh = this.gltf.meshes![target.mesh!];
    const mentions = [...this.mentions.of("nodes", node), ...this.mentions.of("meshes", target.mesh!)];
    const storage = this.storageOf(mesh.primitives.flatMap(accessorsOf));
    return (
      usedAmong([target, mesh, ...mesh.primitives, ...storage], ["unknown"]) ??
      describeFirst([...mentions.filter(isCertainAndUnknown), ...this.mentionsOfVertices(mesh.primitives)])
    );
  }

  /** Why the meshes of a node, and of those below it, must stay on their nodes. */
  whyBranchStays(node: number): string | undefined {
    return (
      usedAmong([this.gltf.nodes![node]], LOST_BY_MERGING) ??
      describeFirst(this.mentions.of("nodes", node).filter(isByExtension)) ??
      (this.rootsOfOtherScenes.has(node) ? "it is in another scene too" : undefined)
    );
  }

  /** Why a node's mesh must not become part of another. The node's own extras are no reason, as they stay on it. */
  whyNotMerged(node: number): string | undefined {
    const target = this.gltf.nodes![node];
    const mesh = this.gltf.meshes![target.mesh!];
    const { primitives } = mesh;
    const instances = instanceAttributesOf(target);
    const storage = this.storageOf([...primitives.flatMap(accessorsOf), ...Object.values(instances)]);
    const parts = [mesh, ...primitives, ...storage];
    // An unknown shader may work in the mesh's own space.
    const materials = primitives.flatMap(({ material = -1 }) => this.gltf.materials?.[material] ?? []);
    const ofMaterial = extensionAmong(materials, ["unknown"]);
    const attribute = [instances, ...primitives.map(({ attributes }) => attributes)]
      .flatMap((attributes) => Object.keys(attributes))
      .find((name) => !MERGED_ATTRIBUTE.test(name));
    const property = [mesh, ...primitives]
      .flatMap((part) => Object.keys(part))
      .find((key) => !USUAL_KEY.test(key));
    const mentions = this.mentions.of("meshes", target.mesh!).filter(isByExtension);
    return (
      usedAmong([target, ...parts], LOST_BY_MERGING) ??
      (ofMaterial && `its material uses ${ofMaterial}`) ??
      (attribute && `it has the attribute ${attribute}`) ??
      (property && `its mesh has the property ${property}`) ??
      (parts.some(hasExtras) ? "its mesh has extras" : undefined) ??
      this.whyBranchStays(node) ??
      describeFirst([...mentions, ...this.mentionsOfVertices(primitives)])
    );
  }

  isCompressed(node: number): boolean {
    const { primitives } = this.gltf.meshes![this.gltf.nodes![node].mesh!];
    const storage = this.storageOf(primitives.flatMap(accessorsOf));
    return extensionAmong([...primitives, ...storage], ["storage"]) !== undefined;
  }

  /** An accessor that is only perhaps named stays in the file. That is not enough for Draco's, whose data is in the primitive. */
  private mentionsOfVertices(primitives: readonly Primitive[]): Mention[] {
    return primitives.flatMap((primitive) => {
      const mentions = accessorsOf(primitive).flatMap((index) => this.mentions.of("accessors", index));
      return primitive.extensions?.[DRACO] ? mentions : mentions.filter(isCertainAndUnknown);
    });
  }

  /** Some accessors, and their views. */
  private storageOf(indices: readonly number[]): Part[] {
    const accessors = indices.flatMap((index) => this.gltf.accessors?.[index] ?? []);
    return [
      ...accessors,
      ...accessors.flatMap(({ bufferView = -1 }) => this.gltf.bufferViews?.[bufferView] ?? []),
    ];
  }
}

function accessorsOf({ attributes, indices }: Primitive): number[] {
  return [...Object.values(attributes), indices].filter((index) => index !== undefined);
}

function isByExtension({ kind }: Mention): boolean {
  return kind !== "extras";
}

function usedAmong(parts: readonly Part[], kinds: readonly ExtensionKind[]): string | undefined {
  const name = extensionAmong(parts, kinds);
  return name && `it uses ${name}`;
}

function isCertainAndUnknown({ kind, isCertain }: Mention): boolean {
  return kind === "unknown" && isCertain;
}

function describeFirst(mentions: readonly Mention[]): string | undefined {
  const first = mentions.find(({ isCertain }) => isCertain) ?? mentions.at(0);
  return (
    first &&
    `${first.kind === "extras" ? "an extra" : first.source} ${first.isCertain ? "refers" : "may refer"} to it`
  );
}
