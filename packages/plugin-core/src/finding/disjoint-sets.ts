/** Union-find over the integers below a count. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** The set of `kept` keeps its number. */
  join(kept: number, other: number): void {
    this.parents[this.find(other)] = this.find(kept);
  }
}
