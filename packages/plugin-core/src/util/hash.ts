/** FNV-1a over 32-bit words, each mixed so that its high bits count too. */
export function hashOf(...lists: ArrayLike<number>[]): number {
  let hash = 0x811c9dc5;
  for (const words of lists) {
    for (let i = 0; i < words.length; i++) {
      hash = Math.imul(hash ^ words[i], 0x01000193);
      hash ^= hash >>> 15;
    }
  }
  return hash >>> 0;
}
