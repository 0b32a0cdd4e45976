import type { Portal, Room, RoomManager } from "@babylon-portals/core";
import { storeyAt, storeysOf, type Storey } from "@babylon-portals/core/debug";

/** One storey from above, in map pixels. */
export interface StoreyPaths {
  readonly storey: Storey;
  readonly rooms: ReadonlyMap<Room, Path2D>;
  readonly portals: ReadonlyMap<Portal, Path2D>;
}

type Place = Readonly<Record<"x" | "z", number>>;

const BORDER = 6;

/** A level's rooms and portals, flattened once and fitted to the map. */
export class MapPlan {
  readonly storeys: readonly StoreyPaths[];
  private readonly scale: number;
  private readonly middle: Place;

  constructor(
    manager: RoomManager,
    private readonly width: number,
    private readonly height: number,
  ) {
    const storeys = storeysOf(manager);
    const corners = storeys.flatMap(({ rooms }) => [...rooms.values()].flat(2));
    const [[left, right], [near, far]] = [0, 1].map((axis) => extent(corners.map((corner) => corner[axis])));
    this.scale = Math.min((width - 2 * BORDER) / (right - left), (height - 2 * BORDER) / (far - near));
    this.middle = { x: (left + right) / 2, z: (near + far) / 2 };
    this.storeys = storeys.map((storey) => ({
      storey,
      rooms: new Map(
        Array.from(storey.rooms, ([room, section]) => [
          room,
          this.pathOf(section.map((polygon) => polygon.map(([x, z]) => ({ x, z })))),
        ]),
      ),
      portals: new Map(Array.from(storey.portals, ([portal, points]) => [portal, this.pathOf([points])])),
    }));
  }

  storeyAt(eyeHeight: number, room: Room | null): StoreyPaths | undefined {
    return this.storeys[
      storeyAt(
        this.storeys.map(({ storey }) => storey),
        eyeHeight,
        room,
      )
    ];
  }

  project({ x, z }: Place): [x: number, y: number] {
    return [
      this.width / 2 + (x - this.middle.x) * this.scale,
      this.height / 2 - (z - this.middle.z) * this.scale,
    ];
  }

  private pathOf(polygons: readonly (readonly Place[])[]): Path2D {
    const lines = polygons.map((corners) => corners.map((corner) => this.project(corner)).join("L"));
    return new Path2D(lines.map((line) => `M${line}Z`).join(""));
  }
}

function extent(values: readonly number[]): [low: number, high: number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}
