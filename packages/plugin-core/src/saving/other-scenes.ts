// Only one scene of a file is loaded and edited, but its nodes may be in the other scenes too.
import { Mentions } from "../format/editing/mentions.js";
import type { GltfJson, GltfNode } from "../format/gltf-file.js";
import { animatedPartsOf } from "./file-placement.js";

/**
 * Runs a change that gives nodes other parents. Another scene that would lose or gain nodes by it gets a copy of each
 * changed branch as it was. It throws if a copy would not mean the same.
 */
export function keepingOtherScenes(json: GltfJson, change: () => void): void {
  const others = (json.scenes ?? []).filter((_, index) => index !== (json.scene ?? 0));
  if (others.length === 0) return change();
  const nodes = json.nodes!;
  const before = structuredClone(nodes);
  change();
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  const differs = (tops: readonly number[]): boolean =>
    tops.some((top) => children.has(top)) ||
    branchesOf(before, tops).join() !==
      branchesOf(nodes, tops)
        .filter((index) => index < before.length)
        .join();
  const changed = others.filter((scene) => differs(scene.nodes ?? []));
  if (changed.length === 0) return;

  const mentions = new Mentions(json);
  for (const scene of changed as { name?: string; nodes: number[] }[]) {
    const copy = (index: number): number => {
      const node = structuredClone(before[index]);
      const reason = whyNotCopied(json, index, mentions);
      if (reason) {
        const place = `the scene "${scene.name ?? json.scenes!.indexOf(scene)}"`;
        throw new Error(
          `The moves cannot be saved: "${node.name ?? index}" is in ${place} too, and cannot be copied for it, as ${reason}.`,
        );
      }
      node.children &&= node.children.map(copy);
      return nodes.push(node) - 1;
    };
    scene.nodes = scene.nodes.map((top) => (differs([top]) ? copy(top) : top));
  }
}

/** Some nodes and all below them, by rising index. */
function branchesOf(nodes: readonly GltfNode[], tops: readonly number[]): number[] {
  const all = new Set(tops);
  for (const index of all) for (const child of nodes[index]?.children ?? []) all.add(child);
  return [...all].sort((a, b) => a - b);
}

/** Whatever names a node by its index would not name the copy. */
function whyNotCopied(json: GltfJson, index: number, mentions: Mentions): string | undefined {
  const skins = (json.skins ?? []) as { joints?: number[] }[];
  if (animatedPartsOf(json, index).length > 0) return "it is animated";
  if (skins.some(({ joints }) => joints?.includes(index))) return "it is a joint of a skin";
  const mention = mentions.of("nodes", index).find(({ kind, isCertain }) => isCertain && kind !== "extras");
  return mention && `${mention.source} refers to it`;
}
