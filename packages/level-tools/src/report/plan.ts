import type { Room, RoomManager } from "@babylon-portals/core";
import type { Leak } from "@babylon-portals/core/audit";
import { edgesOf } from "@babylon-portals/core/debug";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { markup, type Markup } from "./markup.js";

const [WIDTH, HEIGHT] = [384, 216];

class Box {
  readonly min = [Infinity, Infinity, Infinity];
  readonly max = [-Infinity, -Infinity, -Infinity];

  constructor(points: readonly Vector3[]) {
    for (const point of points) {
      point.asArray().forEach((value, k) => {
        this.min[k] = Math.min(this.min[k], value);
        this.max[k] = Math.max(this.max[k], value);
      });
    }
  }
}

interface Outline {
  readonly box: Box;
  /** The convex outline from above. */
  readonly points: readonly Vector3[];
}

/** Draws a level from above, with +x to the right and +z downwards. */
export class Plan {
  private readonly rooms: Map<Room, Outline>;
  private readonly portals: Map<unknown, Outline>;

  constructor({ rooms, portals }: RoomManager) {
    this.rooms = new Map(rooms.map((room) => [room, outlineOf(edgesOf(room).flat())]));
    this.portals = new Map(portals.map((portal) => [portal, outlineOf(portal.getWorldPoints())]));
  }

  /** With a link to each leak. */
  whole(leaks: readonly Leak[]): Markup {
    const faults = leaks.map(({ faultPoint }) => faultPoint);
    const frame = new Frame(
      new Box([...[...this.rooms.values()].flatMap(({ points }) => points), ...faults]),
      0.04,
    );
    const marks = faults.map(
      (point, i) => markup`<a href="#leak-${i + 1}">${frame.dot(point, "fault", 2.5)}</a>`,
    );
    return this.draw(frame, () => true, [], marks);
  }

  /** With only the storeys that its sight line passes through. */
  around({ pose, faultPoint, meshPoint, rooms, portal }: Leak): Markup {
    const line = new Box([pose.position, meshPoint]);
    const frame = new Frame(
      new Box([pose.position, meshPoint, ...(this.rooms.get(rooms[0])?.points ?? [])]),
      0.15,
    );
    const isShown = ({ box }: Outline): boolean =>
      box.min[1] <= line.max[1] && box.max[1] >= line.min[1] && frame.shows(box);
    const marks = [
      markup`<polyline class="sight" points="${frame.list([pose.position, meshPoint])}"/>`,
      frame.dot(pose.position, "eye", 4),
      frame.dot(faultPoint, "fault", 4),
    ];
    return this.draw(frame, isShown, [...rooms, portal], marks);
  }

  private draw(
    frame: Frame,
    isShown: (outline: Outline) => boolean,
    involved: unknown[],
    marks: Markup[],
  ): Markup {
    const shapes = (outlines: Map<unknown, Outline>, kind: string): Markup[] =>
      [...outlines]
        .filter(
          ([owner, outline]) => outline.points.length > 0 && (isShown(outline) || involved.includes(owner)),
        )
        .map(([owner, { points }]) => {
          const classes = involved.includes(owner) ? `${kind} involved` : kind;
          return markup`<polygon class="${classes}" points="${frame.list(points)}"><title>${(owner as Room).node.name}</title></polygon>`;
        });
    return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Plan">${shapes(this.rooms, "room")}${shapes(this.portals, "portal")}${marks}</svg>`;
  }
}

/** Fits a box into the picture. */
class Frame {
  private readonly scale: number;

  constructor(
    private readonly box: Box,
    margin: number,
  ) {
    const { min, max } = box;
    this.scale = (1 - margin) / (Math.max((max[0] - min[0]) / WIDTH, (max[2] - min[2]) / HEIGHT) || 1);
  }

  shows({ min, max }: Box): boolean {
    const [[left, top], [right, bottom]] = [this.place(min[0], min[2]), this.place(max[0], max[2])];
    return right > 0 && left < WIDTH && bottom > 0 && top < HEIGHT;
  }

  list(points: readonly Vector3[]): string {
    return points.map(({ x, z }) => this.place(x, z).join()).join(" ");
  }

  dot({ x, z }: Vector3, kind: string, radius: number): Markup {
    const [left, top] = this.place(x, z);
    return markup`<circle class="${kind}" cx="${left}" cy="${top}" r="${radius}"/>`;
  }

  private place(x: number, z: number): number[] {
    const { min, max } = this.box;
    const place = [
      WIDTH / 2 + (x - (min[0] + max[0]) / 2) * this.scale,
      HEIGHT / 2 + (z - (min[2] + max[2]) / 2) * this.scale,
    ];
    return place.map((value) => Number(value.toFixed(1)));
  }
}

/** Andrew's monotone chain. */
function outlineOf(vertices: readonly Vector3[]): Outline {
  const sorted = vertices.toSorted((a, b) => a.x - b.x || a.z - b.z);
  const turnsLeft = (a: Vector3, b: Vector3, c: Vector3): boolean =>
    (b.x - a.x) * (c.z - a.z) > (b.z - a.z) * (c.x - a.x);
  const points = [sorted, sorted.toReversed()].flatMap((side) => {
    const chain: Vector3[] = [];
    for (const point of side) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2)!, chain.at(-1)!, point)) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
  return { box: new Box(vertices), points };
}
