/** A list of integers that keeps its storage when cleared, so that refilling it allocates nothing. */
export class IntList {
  data = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, this.length + 1);
    this.data[this.length++] = value;
  }

  includes(value: number): boolean {
    for (let i = 0; i < this.length; i++) if (this.data[i] === value) return true;
    return false;
  }

  toArray(): number[] {
    const items: number[] = [];
    for (let i = 0; i < this.length; i++) items.push(this.data[i]);
    return items;
  }
}

type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Int8Array | Uint8Array;

/** The array itself if it holds `length` elements, or else a longer copy. */
export function grown<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  // Tables with a row for every mesh grow in small steps, as their spare capacity is never freed.
  const longer = new Type(Math.max(length, Math.ceil(array.length * (array.length < 1024 ? 2 : 1.0625))));
  longer.set(array);
  return longer;
}

/** Removes one item in place without keeping the order. */
export function removeUnordered<T>(items: T[], item: T): void {
  const index = items.indexOf(item);
  if (index < 0) return;
  items[index] = items[items.length - 1];
  items.pop();
}
