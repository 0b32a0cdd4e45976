/** Several values for each key, in the order added. */
export class MultiMap<Key, Value> {
  private readonly lists = new Map<Key, Value[]>();

  get(key: Key): readonly Value[] {
    return this.lists.get(key) ?? [];
  }

  entries(): IterableIterator<[Key, readonly Value[]]> {
    return this.lists.entries();
  }

  add(key: Key, value: Value): void {
    const list = this.lists.get(key);
    // Most lists stay short, and `push` would give each room for sixteen more.
    if (list && list.length > 16) list.push(value);
    else this.lists.set(key, list ? list.concat([value]) : [value]);
  }

  delete(key: Key, value: Value): void {
    const rest = this.get(key).filter((other) => other !== value);
    if (rest.length > 0) this.lists.set(key, rest);
    else this.lists.delete(key);
  }
}
