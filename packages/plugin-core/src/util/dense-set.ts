/** A set whose members can be looped over by index, which unlike an iterator allocates nothing. */
export class DenseSet<T> {
  /** In no fixed order: deleting a member moves the last into its place. */
  readonly items: T[] = [];
  private readonly indices = new Map<T, number>();

  has(item: T): boolean {
    return this.indices.has(item);
  }

  add(item: T): void {
    if (!this.indices.has(item)) this.indices.set(item, this.items.push(item) - 1);
  }

  delete(item: T): void {
    const index = this.indices.get(item);
    if (index === undefined) return;
    this.indices.delete(item);
    const last = this.items.pop()!;
    if (last !== item) {
      this.items[index] = last;
      this.indices.set(last, index);
    } else if (index === 0) {
      // `pop` keeps the array's capacity, which may be that of every mesh in the scene. Setting the length frees it.
      this.items.length = 0;
    }
  }
}
