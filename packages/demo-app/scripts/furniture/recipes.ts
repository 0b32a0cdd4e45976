import { STOREY, type Use } from "../architecture/floor-plan.js";
import { boardLanding, buildStaircase } from "../architecture/staircase.js";
import { moved, put, type Model } from "../modelling/model.js";
import { FABRICS, IVORY, OAK, WALNUT } from "../modelling/palette.js";
import { at, compose, spread } from "../modelling/space.js";
import type { Arranger } from "./arranger.js";
import { beam, cabinet, stove } from "./cabinetry.js";
import { barrel, bench, topiary } from "./garden.js";
import * as groups from "./groupings.js";
import { sconce } from "./lamps.js";
import { globe, palm } from "./ornaments.js";
import { bed, ottoman } from "./seating.js";

const single =
  (piece: Model): groups.Grouping =>
  () => [put(piece)];
const pottedPalm: groups.Grouping = (random) => [put(palm(random.pick([IVORY, FABRICS[0]])))];
const seat: groups.Grouping = (_, fabric) => [put(ottoman(fabric))];

/** Fills the middle of the room with these groups in turn, each on a rug. */
function onRugs(room: Arranger, ...groupings: groups.Grouping[]): void {
  spread(Math.floor(room.length / 4.4), 4.4).forEach((x, index) => {
    const pose = room.standFree(groupings[index % groupings.length], x);
    if (pose) room.placed.push(...moved(pose, [groups.rug(3.3, 2.5, room.random)]));
  });
}

const RECIPES: Record<Exclude<Use, "yard">, (room: Arranger) => void> = {
  library(room) {
    room.lineWalls(groups.shelvedBooks, room.length, 0, "packed");
    onRugs(room, groups.readingTable, groups.sittingArea);
    room.lineWalls(single(globe()), 1);
    room.lineWalls(groups.readingChair, 1);
  },
  office(room) {
    onRugs(room, groups.desk);
    room.lineWalls(groups.shelvedBooks, 3, 0, "packed");
    room.lineWalls(groups.desk, room.length / 3);
  },
  gallery(room) {
    onRugs(room, seat);
    room.lineWalls(groups.picture, room.length, 1.75);
    room.lineWalls(groups.exhibit, 4);
    for (const x of spread(3, 2.9)) room.standFree(groups.exhibit, x);
  },
  dining(room) {
    onRugs(room, groups.laidTable);
    room.lineWalls(groups.hearth, 1);
    room.lineWalls(groups.sideboard, 3);
  },
  bedroom(room) {
    room.lineWalls(groups.bedAndLamps, 1);
    // Between three doors and two windows there is space for the bed alone.
    if (room.placed.length === 0) room.lineWalls(single(bed(room.fabric)), 1);
    room.placed.push(...moved(room.middle, [groups.rug(3.3, 2.5, room.random)]));
    room.lineWalls(single(cabinet(1.3, 2.1, OAK)), 1);
    for (const grouping of [groups.desk, groups.readingChair, groups.sideboard]) room.lineWalls(grouping, 1);
  },
  lounge(room) {
    room.lineWalls(groups.hearth, 1);
    onRugs(room, groups.sittingArea);
    room.lineWalls(groups.shelvedBooks, 2, 0, "packed");
    room.lineWalls(groups.readingChair, 2);
  },
  music(room) {
    room.lineWalls(groups.pianoAndStool, 1);
    onRugs(room, groups.rowOfChairs);
    for (const grouping of [groups.shelvedBooks, groups.readingChair, groups.exhibit])
      room.lineWalls(grouping, 2);
  },
  kitchen(room) {
    room.lineWalls(groups.counter, 4, 0, "packed");
    room.lineWalls(single(stove()), 1);
    room.lineWalls(groups.shelvedCrockery, 2);
    room.standFree(groups.readingTable);
  },
  orangery(room) {
    room.lineWalls(single(bench()), 1);
    room.lineWalls(groups.pottingTable, 2);
    room.lineWalls(single(topiary()), 5);
  },
  store(room) {
    room.lineWalls(groups.shelvedCrockery, 3, 0, "packed");
    room.lineWalls(single(barrel()), 5, 0, "packed");
    room.lineWalls(groups.crates, 7);
    room.standFree(groups.crates);
  },
  corridor(room) {
    for (const grouping of [groups.sideboard, seat, groups.exhibit]) room.lineWalls(grouping, 2);
  },
  stairs(room) {
    room.fix(buildStaircase(room.plot));
    room.placed.push(boardLanding(room.plot));
    room.lineWalls(groups.exhibit, 3);
    room.lineWalls(groups.readingChair, 2);
    room.lineWalls(groups.picture, 9, STOREY + 1.8);
    room.lineWalls(sconce, 6, STOREY + 2.1);
  },
  hut(room) {
    room.lineWalls(single(stove()), 1);
    room.lineWalls(groups.pottingTable, 2);
    room.lineWalls(single(barrel()), 2);
    room.lineWalls(groups.crates, 2);
  },
};

/** Furnishes a room for its use, then adds what every room has: beams, lights, plants and pictures. */
export function furnish(room: Arranger, use: keyof typeof RECIPES): void {
  RECIPES[use](room);
  const wood = ["library", "dining", "store", "hut"].includes(use) ? WALNUT : IVORY;
  const drop = use === "stairs" ? 1.6 : use === "hut" ? 0.4 : 0.8;
  room.placed.push(
    ...moved(compose(room.middle, at(0, room.plot.height, 0)), [
      ...spread(2 * Math.round(room.length / 3), 1.4).map((x) => put(beam(room.breadth - 0.2, wood), x)),
      ...groups.hangingLights(room.length, drop),
    ]),
  );
  room.lineWalls(pottedPalm, 2);
  room.lineWalls(groups.picture, Math.round(room.length / 2), 1.85);
  room.lineWalls(sconce, Math.round(room.length / 3), 2.1);
}
