// The kernel's bytes as ASCII text. Each byte is one digit of base 80, with "x", "y" or "z" before it to add 80, 160 or 240.
// Most bytes of WebAssembly are small, so this compresses better than hex or base64.

const BASE = 80;
/** The code of the digit 0. The prefixes follow the last digit. */
const ZERO = 40;
/** Added to each byte, so that those that start SIMD instructions are small too. */
const OFFSET = 8;

export function encodeKernel(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const value = (byte + OFFSET) % 256;
    return ["", "x", "y", "z"][Math.floor(value / BASE)] + String.fromCharCode(ZERO + (value % BASE));
  }).join("");
}

export function decodeKernel(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    text.match(/[xyz]?./g)!,
    (digits) => BASE * ("xyz".indexOf(digits[0]) + 1) + digits.charCodeAt(digits.length - 1) - ZERO - OFFSET,
  );
}
