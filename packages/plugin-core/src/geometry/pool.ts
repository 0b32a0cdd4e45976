const BLOCK_LENGTH = 512;

let block = new Float64Array(0);
let used = 0;

/**
 * A copy of some numbers that shares its buffer with other small arrays. A buffer of its own would take
 * more memory than the numbers of a hull or a portal, and far longer to make.
 */
export function pooled(numbers: ArrayLike<number>): Float64Array {
  if (numbers.length > BLOCK_LENGTH / 4) return new Float64Array(numbers);
  if (used + numbers.length > block.length) [block, used] = [new Float64Array(BLOCK_LENGTH), 0];
  block.set(numbers, used);
  return block.subarray(used, (used += numbers.length));
}
