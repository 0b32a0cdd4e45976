import { extensionAmong, hasExtras } from "./foreign-data.js";
import type { Mentions } from "./mentions.js";
import { DATA_LISTS, referencesTo, type DataList, type Gltf, type Part } from "./parts.js";

/** Takes out of a file what an edit has left unused, and changes no index that unknown data may hold. */
export class Pruner {
  /** What something that we do not know may use. */
  private readonly held = new Set<Part>();
  private readonly fixed = new Set<Part>();

  /** It must be made before the edit. */
  constructor(
    private readonly gltf: Gltf,
    mentions: Mentions,
  ) {
    for (const list of DATA_LISTS) {
      const used = new Set(referencesTo(gltf, list).map(({ index }) => index));
      gltf[list]?.forEach((item: Part, index) => {
        // An item that nothing known uses is there for something else. Edits carry extras along, but not those of a view.
        const isForeign = extensionAmong([item], ["unknown"]) ?? (list === "bufferViews" && hasExtras(item));
        if (!used.has(index) || isForeign || mentions.of(list, index).length > 0) this.held.add(item);
        if (mentions.fixes(list, index)) this.fixed.add(item);
      });
    }
  }

  /** Whether all of an item must stay, whatever uses it. */
  holds(item: Part): boolean {
    return this.held.has(item);
  }

  /** A list may have no gaps, so `makeFiller` gives an empty item for each gap before an item that cannot move. */
  prune(list: DataList, makeFiller: () => object): void {
    const references = referencesTo(this.gltf, list);
    const used = new Set(references.map(({ index }) => index));
    const items: Part[] = this.gltf[list] ?? [];
    const kept = [...items.entries()].filter(([index, item]) => used.has(index) || this.holds(item));
    const placed: (Part | undefined)[] = [];
    for (const [index, item] of kept) if (this.fixed.has(item)) placed[index] = item;
    const moved = new Map<number, number>();
    let free = 0;
    for (const [index, item] of kept.filter(([, each]) => !this.fixed.has(each))) {
      while (placed[free]) free++;
      placed[free] = item;
      moved.set(index, free);
    }
    for (const { holder, key, index } of references) holder[key] = moved.get(index) ?? index;
    if (placed.length === 0) delete this.gltf[list];
    else Object.assign(this.gltf, { [list]: Array.from(placed, (item) => item ?? makeFiller()) });
  }
}
