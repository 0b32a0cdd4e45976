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
  /** Anticlockwise about the normal of its contact's plane. */
  readonly corners: Polygon;
  readonly contact: Contact;
  /** Of a door, its level extent; of a hatch, the lesser extent. */
  readonly width: number;
}

/** The openings between two spaces that are more than cracks. */
export function doorwaysOf({ contacts }: Link): Doorway[] {
  const byPlane = new MultiMap<string, Contact>();
  for (const contact of contacts) byPlane.add(keyOf(contact), contact);
  return [...byPlane.entries()].flatMap(([, inPlane]) => {
    const { plane, corners } = inPlane[0].boundary;
    const frame = frameAround(corners[0], plane.normal);
    const flat = (piece: Polygon): Vec2[] => piece.map((corner) => intoPlane(frame, corner));
    const pieces = inPlane.flatMap(({ open, openArea, freeArea }) =>
      open.filter((piece) => freeArea < 0.5 * openArea || widthOf(piece) > CRACK),
    );
    return groupNeighbours(pieces, (piece) => rectangleAround(flat(piece)), MULLION).flatMap((group) => {
      const outline = convexOutline(group.flatMap(flat));
      const polygon = outline.map((corner) => outOfPlane(frame, corner));
      const isOpening =
        outline.length > 2 && widthOf(polygon) >= NARROWEST && areaOf(group) > 0.25 * areaOf([polygon]);
      const [left, , right] = rectangleAround(outline);
      const width = Math.abs(plane.normal[1]) > 0.5 ? 1.5 * widthOf(polygon) : right - left;
      return isOpening ? [{ corners: polygon, contact: inPlane[0], width }] : [];
    });
  });
}

/** The same for contacts in one plane, whichever way that faces. */
function keyOf({ boundary: { plane } }: Contact): string {
  const sign = dot(plane.normal, SKEW) < 0 ? -1 : 1;
  return [...plane.normal, plane.offset].map((value) => Math.round(value * sign * 1e4) + 0).join();
}
