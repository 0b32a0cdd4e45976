// The one rule of every writer: what carries data that we do not know, or is named by such data, is left alone.
import { kindOfExtension, type ExtensionKind } from "./extensions.js";
import { Mentions, type Mention } from "./mentions.js";
import { DRACO, instanceAttributesOf, meshoptSpanOf, type Gltf, type Part, type Primitive } from "./parts.js";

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

/** Each method gives its reason as a clause that names the data; undefined if there is none. */
export class ForeignData {
  readonly mentions: Mentions;
  private readonly rootsOfOtherScenes: ReadonlySet<number>;

  constructor(private readonly gltf: Gltf) {
    this.mentions = new Mentions(gltf);
    const others = (gltf.scenes ?? []).filter((_, index) => index !== (gltf.scene ?? 0));
    this.rootsOfOtherScenes = new Set(others.flatMap(({ nodes = [] }) => nodes));
  }

  /** Why the vertices of a node's primitive must keep their numbers, and its triangles their order. */
  whyNotRebuilt(node: number, primitive: number): string | undefined {
    const target = this.gltf.nodes![node];
    const mesh = this.gltf.meshes![target.mesh!];
    const own = mesh.primitives[primitive];
    const mentions = [...this.mentions.of("nodes", node), ...this.mentions.of("meshes", target.mesh!)];
    return (
      usedAmong([target, mesh, own, ...this.storageOf(accessorsOf(own))], ["unknown"]) ??
      describeFirst(mentions.filter(({ kind, isCertain }) => kind === "unknown" && isCertain))
    );
  }

  /** Why the meshes of a node, and of those below it, must stay on their nodes. */
  whyBranchStays(node: number): string | undefined {
    return (
      usedAmong([this.gltf.nodes![node]], LOST_BY_MERGING) ??
      describeFirst(this.mentions.of("nodes", node).filter(({ kind }) => kind !== "extras")) ??
      (this.rootsOfOtherScenes.has(node) ? "it is in another scene too" : undefined)
    );
  }

  /** Why a node's primitive must not become part of another mesh. The node's own extras are no reason, as they stay on it. */
  whyNotMerged(node: number, primitive: number): string | undefined {
    const target = this.gltf.nodes![node];
    const mesh = this.gltf.meshes![target.mesh!];
    const own = mesh.primitives[primitive];
    const instances = instanceAttributesOf(target);
    const parts = [mesh, own, ...this.storageOf([...accessorsOf(own), ...Object.values(instances)])];
    const attribute = Object.keys({ ...own.attributes, ...instances }).find(
      (name) => !MERGED_ATTRIBUTE.test(name),
    );
    const property = Object.keys({ ...mesh, ...own }).find((key) => !USUAL_KEY.test(key));
    return (
      this.whyBranchStays(node) ??
      usedAmong(parts, LOST_BY_MERGING) ??
      // An unknown shader may work in the mesh's own space.
      usedAmong([this.gltf.materials?.[own.material ?? -1] ?? {}], ["unknown"]) ??
      (attribute && `it has the attribute ${attribute}`) ??
      (property && `its mesh has the property ${property}`) ??
      (parts.some(hasExtras) ? "its mesh has extras" : undefined) ??
      describeFirst(this.mentions.of("meshes", target.mesh!).filter(({ kind }) => kind !== "extras"))
    );
  }

  isCompressed(node: number, primitive: number): boolean {
    const { nodes, meshes, accessors, bufferViews } = this.gltf;
    const own = meshes![nodes![node].mesh!].primitives[primitive];
    const views = accessorsOf(own).flatMap(
      (index) => bufferViews?.[accessors![index].bufferView ?? -1] ?? [],
    );
    return own.extensions?.[DRACO] !== undefined || views.some(meshoptSpanOf);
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

function usedAmong(parts: readonly Part[], kinds: readonly ExtensionKind[]): string | undefined {
  const name = extensionAmong(parts, kinds);
  return name && `it uses ${name}`;
}

function describeFirst(mentions: readonly Mention[]): string | undefined {
  const first = mentions.find(({ isCertain }) => isCertain) ?? mentions.at(0);
  return first && `${first.source} ${first.isCertain ? "refers" : "may refer"} to it`;
}
