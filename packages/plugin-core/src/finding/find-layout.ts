// The search for rooms. docs/architecture.md describes its steps.
import {
  boxAround,
  boxAroundVectors,
  boxDiagonal,
  boxHoldsPoint,
  clearBox,
  encloseBox,
  enclosePoint,
  FLOAT32_ERROR,
  padBox,
  transformBox,
} from "../geometry/box.js";
import { identity } from "../geometry/matrix.js";
import { sharedArea } from "../geometry/polygon.js";
import { allUsable, average, dot, flatten, scale, type Vec3 } from "../geometry/vector.js";
import { scaled } from "../util/slices.js";
import { cellsOf } from "./cells.js";
import { areaOf, contactsOf, type Polygon } from "./contacts.js";
import { fitDoors } from "./door-fittings.js";
import { doorwaysOf } from "./doorways.js";
import { Face, FaceIndex } from "./face.js";
import type { FoundDoorway, FoundSpace, Layout, Model, SearchOptions } from "./model.js";
import { findOpenings } from "./openings.js";
import { Partition } from "./partition.js";
import { partsOf, polygonsOf } from "./parts.js";
import { proposeRooms } from "./propose-rooms.js";
import { nameRooms } from "./room-names.js";
import { Spaces, type Space } from "./spaces.js";
import { structureOf } from "./structure.js";
import { inferUnitsPerMetre, wallHeightOf } from "./units.js";

/** Past this many faces of structure, the smallest are left out. */
const MAX_FACES = 600_000;
/** Faces this close, in metres, are in one plane. It is half of what the proof allows. */
const SAME_PLANE = 1e-4;
const DEFAULT_ROOM_AREA = 1;
/** By default, a door may be this many times as wide as a wall is high. */
const DOOR_WIDTH_PER_HEIGHT = 1.25;
const LEAST_DOOR_WIDTH = 3.2;

export function* findLayout(model: Model, options: SearchOptions): Generator<number, Layout> {
  const parts = yield* scaled(partsOf(model.surfaces), 0, 0.15);
  const wallHeight = yield* scaled(wallHeightOf(parts), 0.15, 0.2);
  const { unitsPerMetre = inferUnitsPerMetre(wallHeight), minRoomArea = DEFAULT_ROOM_AREA } = options;
  const factor = 1 / unitsPerMetre;
  const { maxDoorWidth = Math.max(LEAST_DOOR_WIDTH, DOOR_WIDTH_PER_HEIGHT * wallHeight * factor) } = options;

  const sorted = yield* scaled(structureOf(parts, factor), 0.2, 0.3);
  const { pieces, planes } = sorted;
  const structure = pieces
    .flatMap(({ faces }) => faces)
    .sort((a, b) => b.area - a.area)
    .slice(0, MAX_FACES);
  if (model.shapes.length === 0 && !structure.some((face) => face.isUpright))
    return { unitsPerMetre, spaces: [], doorways: [] };
  const structureIndex = new FaceIndex(structure);
  const openings = yield* scaled(
    findOpenings(structure, structureIndex, Math.max(maxDoorWidth, LEAST_DOOR_WIDTH)),
    0.3,
    0.45,
  );
  const { leaves, linings } = yield* scaled(fitDoors(openings, sorted, structureIndex), 0.45, 0.47);

  const barrierOf = (corners: Vec3[]): Face[] =>
    [new Face(corners, "barrier")].filter(({ area }) => area > 1e-9);
  const shapeParts = yield* scaled(partsOf(model.shapes), 0.47, 0.47);
  const shapes = model.shapes.map((shape) =>
    shapeParts
      .filter(({ surface }) => surface === shape)
      .flatMap((part) => polygonsOf(part, factor).flatMap(barrierOf)),
  );
  const givenPortals = model.portals.flatMap((corners) =>
    barrierOf(corners.map((corner) => scale(corner, factor))),
  );
  const given = [...shapes.flat(), ...givenPortals, ...linings];
  for (const face of given) planes.assign(face);
  const faces = [...structure.filter((face) => !leaves.has(face)), ...openings, ...given];

  const partition = partitionFor(model, faces, factor);
  yield* scaled(partition.split(faces), 0.47, 0.65);
  const spaces = new Spaces(partition, yield* scaled(contactsOf(partition), 0.65, 0.75));
  const rules = {
    maxDoorWidth,
    isWidthGiven: options.maxDoorWidth !== undefined,
    minRoomArea,
    wallHeight: wallHeight * factor,
    shapeAt: shapeFinder(shapes),
  };
  const proposal = yield* scaled(proposeRooms(spaces, new FaceIndex(faces), rules), 0.75, 0.9);

  const givenRooms = new Map(
    proposal.rooms.map((room) => [
      room,
      room.isOutdoors ? -1 : model.givenRoomAt(scale(room.point, unitsPerMetre)),
    ]),
  );
  const rooms = proposal.rooms.filter((room) => givenRooms.get(room)! < 0);
  if (proposal.rooms.every(({ isOutdoors }) => isOutdoors))
    return { unitsPerMetre, spaces: [], doorways: [] };
  const ids = new Set(rooms.map(({ id }) => id));
  const roomOf = (leaf: number): number => (ids.has(spaces.sets.find(leaf)) ? spaces.sets.find(leaf) : -1);
  const cells = yield* scaled(cellsOf(partition, roomOf), 0.9, 1);

  const names = nameRooms(rooms.filter(({ isOutdoors }) => !isOutdoors));
  const found = new Map<Space, FoundSpace>();
  for (const room of [...names.keys(), ...rooms.filter(({ isOutdoors }) => isOutdoors)]) {
    const { name = "outdoors", storey = null } = names.get(room) ?? {};
    const shape = model.shapes[proposal.shapes.get(room.id) ?? -1] as Model["shapes"][number] | undefined;
    if (cells.has(room.id))
      found.set(room, {
        name: shape?.name ?? name,
        storey,
        area: room.floorArea,
        cells: cells.get(room.id)!,
      });
  }

  const doorways: FoundDoorway[] = [];
  const done = new Set<Space>();
  for (const [room, from] of found) {
    done.add(room);
    for (const [other, link] of room.links) {
      const to = found.get(other) ?? givenRooms.get(other) ?? -1;
      if (to === -1 || done.has(other)) continue;
      for (const { corners, leafAhead } of doorwaysOf(link)) {
        const facesRoom = spaces.sets.find(leafAhead) === room.id;
        if (!givenPortals.some((portal) => standsIn(portal, corners)))
          doorways.push({ from, to, corners: facesRoom ? corners.toReversed() : corners });
      }
    }
    yield 1;
  }
  return { unitsPerMetre, spaces: [...found.values()], doorways };
}

/** Its box holds the whole model, with as much again on every side for cameras that orbit it. */
function partitionFor({ surfaces }: Model, faces: readonly Face[], factor: number): Partition {
  const box = clearBox(new Float64Array(6), 0);
  for (const { corners } of faces) for (const corner of corners) enclosePoint(box, 0, corner, 0);
  const tolerance = SAME_PLANE + FLOAT32_ERROR * Math.max(...box.map(Math.abs));
  for (const { positions, transform = identity() } of surfaces) {
    const own = boxAround(positions);
    transformBox(
      own,
      0,
      Float64Array.from(transform, (value) => value * factor),
      own,
    );
    if (allUsable(own)) encloseBox(box, 0, own, 0);
  }
  return new Partition(padBox(box, boxDiagonal(box, 0)).map(Math.round), tolerance);
}

/** A point is in a shape if a ray from it crosses an odd number of the shape's faces. */
function shapeFinder(shapes: readonly Face[][]): (point: Vec3) => number {
  const boxes = shapes.map((faces) =>
    boxAroundVectors(
      faces.flatMap(({ corners }) => corners),
      new Float64Array(6),
    ),
  );
  return (point) => {
    const flat = flatten([point]);
    return shapes.findIndex((faces, i) => {
      if (!boxHoldsPoint(boxes[i], 0, flat, 0)) return false;
      const ray = scale([0.031, 1, 0.047], boxDiagonal(boxes[i], 0));
      return faces.filter((face) => face.crosses(point, ray)).length % 2 === 1;
    });
  };
}

function standsIn(portal: Face, opening: Polygon): boolean {
  const isNear = Math.abs(dot(portal.normal, average(opening)) - portal.offset) < 0.65;
  return isNear && sharedArea(opening, portal.corners) > 0.9 * areaOf([opening]);
}
