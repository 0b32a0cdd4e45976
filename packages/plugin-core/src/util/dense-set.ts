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
    if (last !== item) this.indices.set((this.items[index] = last), index);
    // Popping leaves the storage behind, and every mesh of a scene passes through one of these sets.
    else if (index === 0) this.items.length = 0;
  }
}
