/** Gives objects numbers, which mean the same in each thread that began with the same list. */
export class Catalogue<Item> {
  private readonly items: Item[];
  private readonly numbers: Map<Item, number>;

  constructor(items: Iterable<Item>) {
    this.items = [...items];
    this.numbers = new Map(this.items.map((item, i) => [item, i]));
  }

  /** -1 for none. */
  numberOf(item: Item | null | undefined): number {
    if (!item) return -1;
    if (!this.numbers.has(item)) this.numbers.set(item, this.items.push(item) - 1);
    return this.numbers.get(item)!;
  }

  get(number: number): Item | undefined {
    return this.items[number];
  }
}
