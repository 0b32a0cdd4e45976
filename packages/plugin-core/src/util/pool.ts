const BLOCK_LENGTH = 512;

let block = new ArrayBuffer(0);
let used = Infinity;

/**
 * An array that shares its buffer with other small ones. A buffer of its own would take more memory
 * than the numbers of a hull or a portal, and far longer to make.
 */
export function allocate(length: number): Float64Array {
  if (length > BLOCK_LENGTH / 4) return new Float64Array(length);
  if (used + length > BLOCK_LENGTH) [block, used] = [new ArrayBuffer(BLOCK_LENGTH * 8), 0];
  used += length;
  return new Float64Array(block, (used - length) * 8, length);
}

export function pooled(numbers: ArrayLike<number>): Float64Array {
  const copy = allocate(numbers.length);
  copy.set(numbers);
  return copy;
}
