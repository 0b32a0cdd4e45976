import type { Portal, Room, RoomGap } from "@babylon-portals/core";
import { markup, type Markup } from "./markup.js";
import { areaOf, middleOf, rangeOf, runThrough, type Section, type Spot } from "./section.js";
import type { Storey } from "./storeys.js";

/** In pixels, as are the sizes below. */
const [WIDEST, TALLEST, MARGIN, SCALE_BAR_HEIGHT] = [1080, 720, 16, 24];
const [LARGEST_TEXT, SMALLEST_NAME, SMALLEST_GAP] = [13, 7, 5];
/** As shares of the font's size. */
const [LETTER_WIDTH, LINE_HEIGHT] = [0.6, 1.2];
/** The name is tried in this many of a room's largest polygons. */
const TRIED_PLACES = 8;

/** Draws storeys from above at one scale, with +x to the right and +z downwards. */
export class StoreyPlans {
  readonly width: number;
  private readonly height: number;
  private readonly corner: Spot;
  /** Pixels for each unit. */
  private readonly scale: number;

  constructor(
    storeys: readonly Storey[],
    private readonly unitsPerMetre: number,
  ) {
    const spots = storeys.flatMap(({ sections }) => [...sections.values()].flat(2));
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => rangeOf(spots.map((spot) => spot[axis])));
    this.corner = [left, top];
    this.scale = Math.min(WIDEST / (right - left), TALLEST / (bottom - top));
    this.width = Math.ceil((right - left) * this.scale + 2 * MARGIN);
    this.height = Math.ceil((bottom - top) * this.scale + 2 * MARGIN + SCALE_BAR_HEIGHT);
  }

  draw({ number, rooms, sections, portals, gaps }: Storey): Markup {
    const own = new Map(rooms.map(({ room, isClosed }, i) => [room, { row: i + 1, isClosed }]));
    // Where rooms of one storey lie over each other, the smaller one shows.
    const drawn = [...sections]
      .map(([room, section]) => ({ room, section: section.map((spots) => spots.map(this.place)) }))
      .sort(
        (a, b) => Number(own.has(a.room)) - Number(own.has(b.room)) || areaOf(b.section) - areaOf(a.section),
      );
    const shapes = drawn.map(({ room, section }) => {
      const kind = own.has(room) ? (own.get(room)!.isClosed ? "closed" : "open") : "other";
      // The fill is drawn over the stroke, and so hides the lines between a room's cells.
      const path = pathOf(section);
      return markup`<g class="room ${kind}"><title>${room.name}</title><path class="wall" d="${path}"/><path class="floor" d="${path}"/></g>\n`;
    });
    return markup`<svg viewBox="0 0 ${this.width} ${this.height}" role="img" aria-label="Plan of storey ${number}">
${shapes}${[...gaps].map(([gap, room]) => this.gap(gap, room))}
${[...portals].map(([portal, kind]) => this.portal(portal, kind))}
${drawn.map(({ room, section }) => label(room.name.replace(`storey${number}_`, ""), own.get(room)?.row, section))}
${this.scaleBar()}</svg>`;
  }

  private readonly place = ([x, z]: Spot): Spot => [
    MARGIN + (x - this.corner[0]) * this.scale,
    MARGIN + (z - this.corner[1]) * this.scale,
  ];

  private portal(portal: Portal, kind: string): Markup {
    const path = pathOf([portal.getWorldPoints().map(({ x, z }) => this.place([x, z]))]);
    return markup`<path class="${kind}" d="${path}"><title>${portal.room?.name ?? ""} to ${portal.linkedRoom?.name ?? "nowhere"}</title></path>`;
  }

  /** One in a floor or a ceiling is only outlined, or it would hide the room. */
  private gap({ minimum, maximum, room: behind }: RoomGap, room: Room): Markup {
    const [from, to] = [minimum, maximum].map(({ x, z }) => this.place([x, z]));
    const [width, height] = [0, 1].map((axis) => Math.max(to[axis] - from[axis], SMALLEST_GAP));
    const [x, y] = middleOf([from, to]);
    const kind = Math.min(width, height) > 2 * SMALLEST_GAP ? "gap wide" : "gap";
    return markup`<rect class="${kind}" x="${short(x - width / 2)}" y="${short(y - height / 2)}" width="${short(width)}" height="${short(height)}"><title>A gap of ${room.name}${behind ? `, to ${behind.name}` : ""}</title></rect>`;
  }

  private scaleBar(): Markup {
    const pixelsPerMetre = this.scale * this.unitsPerMetre;
    const most = this.width / 3 / pixelsPerMetre;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = Number((power * ([5, 2].find((factor) => factor * power <= most) ?? 1)).toPrecision(1));
    const [length, y] = [short(metres * pixelsPerMetre), this.height - MARGIN];
    return markup`<path class="bar" d="M${MARGIN},${y - 4}v4h${length}v-4"/><text class="metres" x="${MARGIN + length + 6}" y="${y}">${metres} m</text>`;
  }
}

/** The name where it can be largest, level or upright. If it fits nowhere, the room's row in the table. */
function label(name: string, row: number | undefined, section: Section): Markup | string {
  const largest = section.toSorted((a, b) => areaOf([b]) - areaOf([a])).slice(0, TRIED_PLACES);
  const places = largest.map((spots) => {
    const start = middleOf(spots);
    const [left, right] = runThrough(section, start, 0, 0.5);
    const x = (left + right) / 2;
    const [top, bottom] = runThrough(section, [x, start[1]], 1, 0.5);
    const y = (top + bottom) / 2;
    const [from, to] = runThrough(section, [x, y], 0, 0.5);
    return { x: short((from + to) / 2), y: short(y), width: to - from, height: bottom - top };
  });
  places.sort((a, b) => b.width * b.height - a.width * a.height);
  const fit = (text: string, turn: number): { size: number; text: Markup }[] =>
    places.map(({ x, y, width, height }) => {
      const [along, across] = turn === 0 ? [width, height] : [height, width];
      const size = Math.min(LARGEST_TEXT, along / (text.length + 1) / LETTER_WIDTH, across / LINE_HEIGHT);
      return {
        size,
        text: markup`<text class="name" transform="translate(${x},${y}) rotate(${turn})" font-size="${short(size)}">${text}</text>`,
      };
    });
  const named = [...fit(name, 0), ...fit(name, -90)];
  const best =
    named.find(({ size }) => size >= 0.75 * LARGEST_TEXT) ?? named.sort((a, b) => b.size - a.size)[0];
  if (best.size >= SMALLEST_NAME) return best.text;
  return row === undefined ? "" : fit(String(row), 0).sort((a, b) => b.size - a.size)[0].text;
}

function pathOf(section: Section): string {
  return section.map((spots) => `M${spots.map((spot) => spot.map(short).join()).join(" ")}z`).join("");
}

function short(pixels: number): number {
  return Number(pixels.toFixed(1));
}
