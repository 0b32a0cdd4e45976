/** FNV-1a over 32-bit words, each mixed so that its high bits count too. */
export function hashOf(...lists: ArrayLike<number>[]): number {
  let hash = 0x811c9dc5;
  for (const words of lists) for (let i = 0; i < words.length; i++) hash = mixWord(hash, words[i]);
  return hash >>> 0;
}

export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x01000193);
  return product ^ (product >>> 15);
}

/** Integers by 32-bit hash, in one typed array. Two keys with one hash share an entry, so check what it returns. */
export class HashIndex {
  /** Pairs of a hash and one more than its value. */
  private readonly slots: Int32Array;

  /** It holds at most `capacity` hashes. */
  constructor(capacity: number) {
    this.slots = new Int32Array(2 * Math.ceil(capacity * 1.25 + 1));
  }

  /** -1 if there is none. */
  get(hash: number): number {
    return this.slots[this.find(hash) + 1] - 1;
  }

  set(hash: number, value: number): void {
    const at = this.find(hash);
    this.slots[at] = hash;
    this.slots[at + 1] = value + 1;
  }

  private find(hash: number): number {
    const { slots } = this;
    let at = ((Math.imul(hash, 0x9e3779b1) >>> 1) % (slots.length >> 1)) * 2;
    while (slots[at + 1] !== 0 && slots[at] !== hash) at = (at + 2) % slots.length;
    return at;
  }
}
