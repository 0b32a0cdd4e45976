import type { Finish } from "../modelling/model.js";
import { IVORY, type Colour } from "../modelling/palette.js";
import type { Random } from "../modelling/random.js";
import { CHEQUER, MASONRY, PANELLING, PLANKS, WALLPAPERS } from "../modelling/textures.js";
import type { Use } from "./floor-plan.js";

/** The finishes of one room's surfaces. */
export interface Decor {
  readonly wall: Finish;
  readonly wainscot: Finish;
  readonly floor: Finish;
  readonly trim: Colour;
}

export const PALE_BOARDS: Finish = { colour: 0xe0b27c, texture: PLANKS, roughness: 0.55 };
const DARK_BOARDS: Finish = { colour: 0xb57e50, texture: PLANKS, roughness: 0.55 };
const MARBLE: Finish = { colour: 0xf5eee0, texture: CHEQUER, roughness: 0.45 };
const QUARRY_TILES: Finish = { colour: 0xcf8a62, texture: MASONRY };

const SCHEMES: Record<Exclude<Use, "yard" | "hut">, readonly [floor: Finish, ...walls: Colour[]]> = {
  library: [DARK_BOARDS, 0x5a9484, 0x5586a0],
  office: [PALE_BOARDS, 0x9dbccb, 0xc5cda6],
  gallery: [PALE_BOARDS, 0xb85a50, 0x627fa8],
  dining: [DARK_BOARDS, 0xe0916a, 0xe8bd6c],
  bedroom: [PALE_BOARDS, 0xe8b9b0, 0xaecbdc, 0xc9bbdc, 0xbdd4b4],
  lounge: [DARK_BOARDS, 0xedc574, 0x82b3b0],
  music: [PALE_BOARDS, 0x94a3d4, 0xcf98a4],
  kitchen: [MARBLE, 0xbfdcd0],
  orangery: [QUARRY_TILES, 0xd5e3bc],
  store: [QUARRY_TILES, 0xdccdb0],
  corridor: [MARBLE, 0xf0d6a8, 0xb9d0c6],
  stairs: [MARBLE, 0x8fb7c2],
};

const TIMBER: Finish = { colour: 0xd9a872, texture: PLANKS };
const HUT_INSIDE: Decor = { wall: TIMBER, wainscot: TIMBER, floor: DARK_BOARDS, trim: 0x8a5c38 };

const RED_BOARDS: Finish = { colour: 0xb8503e, texture: PLANKS };
export const HUT_OUTSIDE: Decor = { ...HUT_INSIDE, wall: RED_BOARDS, wainscot: RED_BOARDS, trim: IVORY };

const FACADE: Decor = {
  wall: { colour: 0xf2d2a4, texture: MASONRY },
  wainscot: { colour: 0xbdb4a6, texture: MASONRY },
  floor: { colour: 0xe0d6c4, texture: MASONRY },
  trim: IVORY,
};

export function chooseDecor(use: Use, random: Random): Decor {
  if (use === "yard") return FACADE;
  if (use === "hut") return HUT_INSIDE;
  const [floor, ...walls] = SCHEMES[use];
  const panelled = use === "library";
  return {
    floor,
    wall: { colour: random.pick(walls), texture: random.pick(WALLPAPERS) },
    wainscot: { colour: panelled ? 0x9a6842 : IVORY, texture: PANELLING },
    trim: IVORY,
  };
}
