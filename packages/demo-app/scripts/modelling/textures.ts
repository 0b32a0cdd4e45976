import { blend, FABRICS, IVORY, LINEN, type Colour } from "./palette.js";
import { Random } from "./random.js";

/** A square picture. A grey one paints brightness from 0 to 1, and takes its hue from the material. */
export interface Texture {
  readonly name: string;
  readonly size: number;
  readonly grey: boolean;
  readonly paint: (x: number, y: number) => number;
}

function speckle(x: number, y: number): number {
  return new Random(Math.floor(x) * 7919 + Math.floor(y) * 104729).next();
}

/** Smooth noise that repeats every `period` units. */
function clouds(x: number, y: number, period: number): number {
  const ease = (t: number): number => t * t * (3 - 2 * t);
  const [u, v] = [ease(x % 1), ease(y % 1)];
  const row = (j: number): number =>
    speckle(x % period, j % period) * (1 - u) + speckle((x + 1) % period, j % period) * u;
  return row(y) * (1 - v) + row(y + 1) * v;
}

function grey(name: string, size: number, paint: Texture["paint"]): Texture {
  return { name, size, grey: true, paint };
}

export const PLANKS = grey("planks", 256, (x, y) => {
  const row = Math.floor(y / 16);
  const along = (x + row * 83) % 256;
  if (y % 16 === 0 || along % 128 === 0) return 0.66;
  return 0.8 + 0.13 * speckle(along / 128, row) + 0.07 * clouds(along / 32, y / 1.3, 256);
});

export const CHEQUER = grey("chequer", 128, (x, y) => {
  const dark = x < 64 !== y < 64;
  return (dark ? 0.46 : 0.94) + 0.06 * clouds(x / 8, y / 8, 16);
});

export const MASONRY = grey("masonry", 128, (x, y) => {
  const row = Math.floor(y / 16);
  const along = (x + (row % 2) * 16) % 128;
  if (y % 16 === 0 || along % 32 === 0) return 0.7;
  return 0.83 + 0.13 * speckle(along / 32, row) + 0.04 * speckle(x, y);
});

export const GRASS = grey(
  "grass",
  64,
  (x, y) => 0.76 + 0.12 * clouds(x / 8, y / 8, 8) + 0.12 * speckle(x, y),
);

export const PANELLING = grey("panelling", 64, (x, y) => {
  const inset = Math.min(x - 7, 56 - x, y - 9, 46 - y);
  if (inset === 0) return y === 46 ? 1 : 0.74;
  return inset > 0 && inset < 4 ? 0.89 : 0.96;
});

export const WALLPAPERS = [
  grey("stripes", 64, (x) => (x < 26 || x === 32 || x === 57 ? 1 : 0.94)),
  grey("trellis", 64, (x, y) => {
    const diamond = Math.abs(x - 31.5) + Math.abs(y - 31.5);
    return Math.abs(diamond - 32) < 2 || diamond < 5 ? 1 : 0.92;
  }),
];

function rug(field: Colour, accent: Colour, index: number): Texture {
  const paint = (x: number, y: number): Colour => {
    const [u, v] = [Math.abs(x - 47.5), Math.abs(y - 47.5)];
    const edge = 47.5 - Math.max(u, v);
    if (edge < 2 || edge === 9) return LINEN;
    if (edge < 9) return edge > 3 && edge < 7 && (u + v) % 6 < 3 ? LINEN : accent;
    if (u + v < 27) return [accent, LINEN, field][Math.floor((u + v) / 3) % 3];
    return Math.abs((u % 8) - 4) + Math.abs((v % 8) - 4) < 2 ? blend(field, LINEN, 0.5) : field;
  };
  return { name: `rug ${index}`, size: 96, grey: false, paint };
}

export const RUGS = [rug(0x9c3f36, 0x2e4266, 1), rug(0x2e5568, FABRICS[1], 2), rug(0xc79a52, FABRICS[0], 3)];

/** Seen from below, with the zenith in the middle and the horizon at the edge. */
export const SKY: Texture = {
  name: "sky",
  size: 128,
  grey: false,
  paint: (x, y) => {
    const clear = blend(0x4a90dc, 0xc4e2f5, (Math.hypot(x - 64, y - 64) / 64) ** 2);
    const cover = 0.65 * clouds(x / 11, y / 8, 64) + 0.35 * clouds(x / 4, y / 3, 64);
    return blend(clear, IVORY, (cover - 0.55) * 3.5);
  },
};
