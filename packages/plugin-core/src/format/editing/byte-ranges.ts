/** From a first byte to the one after the last. */
export type ByteRange = readonly [start: number, end: number];

/** Something that starts at a byte of a view or a buffer. */
export interface Placed {
  byteOffset?: number;
}

/**
 * Moves the users of some bytes up, so that they close the gaps between them, and gives the ranges that are still used.
 * Only multiples of `unit` are cut out, which keeps each user aligned.
 */
export function closeGaps<T extends Placed>(
  users: readonly T[],
  lengthOf: (user: T) => number,
  unit: number,
  total: number,
): ByteRange[] {
  const ranges: [number, number][] = [];
  let removed = 0;
  for (const user of [...new Set(users)].sort((a, b) => (a.byteOffset ?? 0) - (b.byteOffset ?? 0))) {
    const { byteOffset = 0 } = user;
    const start = byteOffset - (byteOffset % unit);
    const end = Math.min(Math.ceil((byteOffset + lengthOf(user)) / unit) * unit, total);
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else {
      removed += start - (last?.[1] ?? 0);
      ranges.push([start, end]);
    }
    if (removed > 0) user.byteOffset = byteOffset - removed;
  }
  return ranges;
}

export function lengthOfRanges(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

export function pickRanges(bytes: Uint8Array, ranges: readonly ByteRange[]): Uint8Array {
  return joinBytes(ranges.map(([start, end]) => bytes.subarray(start, end)));
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
