import { perAxis, type Vec3 } from "./space.js";

/** An sRGB colour written as 0xRRGGBB. */
export type Colour = number;

export const IVORY = 0xf3ecdc;
export const LINEN = 0xe2d5bb;
export const OAK = 0xb98a56;
export const WALNUT = 0x70472c;
export const BRASS = 0xd2a64e;
export const IRON = 0x33363c;
export const STONE = 0xcfc6b4;
export const TERRACOTTA = 0xc0673f;
export const WATER = 0x63b4c9;
export const FABRICS = [0x2f7078, 0xb5503c, 0xd9a441, 0x3f5585];
export const LEAVES = [0x4d8443, 0x679b4b, 0x3c7045];
export const BLOSSOM = [0xf2b6c3, 0xe897ae, 0xf8d3d8];
export const SPINES = [...FABRICS, 0x7c3038, 0x42664a, LINEN, 0x8a5a36];

export function channels(colour: Colour): Vec3 {
  return perAxis((channel) => ((colour >> (16 - 8 * channel)) & 255) / 255);
}

/** glTF holds factors and vertex colours in linear light. */
export function linear(colour: Colour): Vec3 {
  return perAxis((channel) => channels(colour)[channel] ** 2.2);
}

export function blend(from: Colour, to: Colour, share: number): Colour {
  const [a, b] = [channels(from), channels(to)];
  const t = Math.min(1, Math.max(0, share));
  return a.reduce((packed, value, i) => (packed << 8) | Math.round(255 * (value + (b[i] - value) * t)), 0);
}
