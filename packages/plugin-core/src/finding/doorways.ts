import { convexOutline, frameAround, intoPlane, outOfPlane, type Vec2 } from "../geometry/polygon.js";
import { dot } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import { areaOf, type Contact, type Polygon } from "./contacts.js";
import { widthOf } from "./face.js";
import { groupNeighbours } from "./neighbours.js";
import { rectangleAround } from "./openings.js";
import { SKEW } from "./planes.js";
import type { Link } from "./spaces.js";

/** Pieces of one opening are at most a mullion apart, in metres. */
const MULLION = 0.08;
const NARROWEST = 0.12;
/** A piece narrower than this that nothing covers is a crack, which must not stretch the outline of a door. */
const CRACK = 0.02;

export interface Doorway {
  readonly corners: Polygon;
  /** A leaf on the side about which its corners run anticlockwise. */
  readonly leafAhead: number;
  /** Of a door, its level extent; of a hatch, about the lesser extent. */
  readonly width: number;
  /** 0 for a hatch. */
  readonly height: number;
}

/** The openings between two spaces that are more than cracks. */
export function doorwaysOf({ contacts }: Link): Doorway[] {
  const byPlane = new MultiMap<string, Contact>();
  for (const contact of contacts) byPlane.add(keyOf(contact), contact);
  return [...byPlane.entries()].flatMap(([, inPlane]) => {
    const { plane, corners } = inPlane[0].boundary;
    const frame = frameAround(corners[0], plane.normal);
    const flat = (piece: Polygon): Vec2[] => piece.map((corner) => intoPlane(frame, corner));
    const pieces = inPlane.flatMap((contact) =>
      contact.open
        .filter((piece) => contact.freeArea < 0.5 * contact.openArea || widthOf(piece) > CRACK)
        .map((piece) => ({ piece, contact })),
    );
    return groupNeighbours(pieces, ({ piece }) => rectangleAround(flat(piece)), MULLION).flatMap((group) => {
      const outline = convexOutline(group.flatMap(({ piece }) => flat(piece)));
      const polygon = outline.map((corner) => outOfPlane(frame, corner));
      const area = areaOf(group.map(({ piece }) => piece));
      if (outline.length < 3 || widthOf(polygon) < NARROWEST || area < 0.25 * areaOf([polygon])) return [];
      const [left, bottom, right, top] = rectangleAround(outline);
      const { leaves, boundary } = group.reduce((a, b) =>
        b.contact.openArea > a.contact.openArea ? b : a,
      ).contact;
      const leafAhead = leaves[dot(boundary.plane.normal, plane.normal) > 0 ? 0 : 1];
      const [width, height] =
        Math.abs(plane.normal[1]) > 0.5 ? [1.5 * widthOf(polygon), 0] : [right - left, top - bottom];
      return [{ corners: polygon, leafAhead, width, height }];
    });
  });
}

/** The same for contacts in one plane, whichever way that faces. */
function keyOf({ boundary: { plane } }: Contact): string {
  const sign = dot(plane.normal, SKEW) < 0 ? -1 : 1;
  return [...plane.normal, plane.offset].map((value) => Math.round(value * sign * 1e4) + 0).join();
}
