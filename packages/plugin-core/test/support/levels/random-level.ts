import { Random } from "../random.js";
import { retry } from "../retry.js";
import {
  AXES,
  type Box,
  boxAround,
  centreOf,
  enclosing,
  grow,
  otherAxes,
  overlap,
  type Point,
  type Sign,
  withSpan,
} from "./boxes.js";
import { group, type LevelNode, mesh } from "./level-node.js";
import { HUT_WALL, type Plan, type PlannedLink, type PlannedRoom, randomPlan } from "./random-plan.js";
import { block, lining, portal, type WallOptions, walls } from "./room-kit.js";
import { cuboid, flipped } from "./shapes.js";

/** A `shared` wall is built once, by one of the two rooms that see it. */
export const WALL_STYLES = {
  "back-to-back sheets": { spacing: 0, thickness: 0, twoSided: false, shared: false },
  "spaced sheets": { spacing: 0.25, thickness: 0, twoSided: false, shared: false },
  "spaced two-sided sheets": { spacing: 0.25, thickness: 0, twoSided: true, shared: false },
  "solid walls": { spacing: 0.25, thickness: 0.125, twoSided: false, shared: false },
  "shared solid walls": { spacing: 0.25, thickness: 0.25, twoSided: false, shared: true },
  "shared two-sided sheets": { spacing: 0, thickness: 0, twoSided: true, shared: true },
};

export const PLACEMENTS = {
  "at the origin": {},
  turned: { rotation: [0.3, 0.7, -0.2], position: [3, -2, 7] },
  scaled: { rotation: [0, 2, 0], scaling: [1.5, 0.8, 2] },
  mirrored: { rotation: [0, -0.4, 0], scaling: [-1, 1, 1] },
  "5 km out": { rotation: [0, (0.05 * Math.PI) / 180, 0], position: [4000, 100, -3000] },
} satisfies Record<string, Partial<LevelNode>>;

/** Whatever is not given is chosen by the seed. */
export interface LevelTraits {
  size: Point;
  walls: keyof typeof WALL_STYLES;
  placement: keyof typeof PLACEMENTS;
  bounds: "from geometry" | "overlapping" | "gapped";
  concave: boolean;
  huts: boolean;
  /** Autolinked, inward-facing and twinned portals, beside the named ones. */
  untidyPortals: boolean;
}

export interface RandomLevel {
  root: LevelNode;
  plan: Plan;
  traits: LevelTraits;
}

const CRATES_PER_CELL = 5;

/** A sealed, furnished level in which every opening has a portal. */
export function randomLevel(seed: number, given: Partial<LevelTraits> = {}): RandomLevel {
  const random = new Random(seed);
  const traits = randomTraits(random, given);
  const plan = randomPlan(random, { ...traits, spacing: WALL_STYLES[traits.walls].spacing });
  const root = group("level", [], PLACEMENTS[traits.placement]);
  const contents = new Map(plan.rooms.map((room) => [room, shell(room, plan, traits)]));

  plan.links.forEach((link, index) => {
    for (const [room, node] of linkNodes(random, link, index, traits)) contents.get(room)!.push(node);
  });
  const sharedShape = cuboid(boxAround([0, 0, 0], 0.3));
  for (const room of plan.rooms) {
    if (room.outer) {
      const skin = cuboid(grow(room.air[0], HUT_WALL), openingsOf(room, plan));
      contents.get(random.pick([room, room.outer]))!.push(mesh(`${room.label} skin`, skin));
    }
    for (let index = 0; index < CRATES_PER_CELL * room.cells.length; index++) {
      const shape = random.chance(0.4)
        ? sharedShape
        : cuboid(boxAround([0, 0, 0], random.between(0.1, 0.35)));
      const crate = mesh(`${room.label} crate ${index}`, shape, {
        position: randomPointIn(random, room, plan, 0.35),
        rotation: [random.next(), random.next(), random.next()],
        scaling: [random.pick([1, 1, -1]), 1, 1],
      });
      // Some are left outside every room's node, for the converter to place.
      (random.chance(0.1) ? root.children! : contents.get(room)!).push(crate);
    }
  }

  const huts = group("roomgroup_huts", [], { extras: { roomgroup_priority: 1 } });
  for (const [room, children] of contents) {
    const name = random.pick([`room_${room.label}`, `${room.label}-room`]);
    (room.outer ? huts : root).children!.push(group(name, children));
  }
  if (huts.children!.length > 0) root.children!.push(huts);
  return { root, plan, traits };
}

/** A point of a room's air that is at least `clearance` from its walls and from any hut in it. */
export function randomPointIn(random: Random, room: PlannedRoom, plan: Plan, clearance: number): Point {
  const huts = plan.rooms.filter(({ outer }) => outer === room).map(({ air }) => grow(air[0], HUT_WALL));
  return retry("a point that is clear of the huts", () => {
    const { min, max } = grow(random.pick(room.cells), -clearance);
    const point = AXES.map((axis) => random.between(min[axis], max[axis])) as Point;
    return huts.some((hut) => overlap(hut, boxAround(point, 2 * clearance))) ? null : point;
  });
}

function randomTraits(random: Random, given: Partial<LevelTraits>): LevelTraits {
  const traits: LevelTraits = {
    size: random.pick<Point>([
      [4, 1, 4],
      [3, 2, 3],
    ]),
    walls: random.pick(Object.keys(WALL_STYLES) as LevelTraits["walls"][]),
    placement: random.pick(Object.keys(PLACEMENTS) as LevelTraits["placement"][]),
    bounds: random.pick(["from geometry", "from geometry", "overlapping", "gapped"] as const),
    concave: random.chance(0.5),
    huts: random.chance(0.4),
    untidyPortals: random.chance(0.6),
    ...given,
  };
  // A bound that stops short of a neighbour's wall says that the wall is no part of the room.
  if (WALL_STYLES[traits.walls].shared && traits.bounds === "gapped") traits.bounds = "from geometry";
  return traits;
}

function openingsOf(room: PlannedRoom, plan: Plan): Box[] {
  return plan.links.filter(({ low, high }) => low === room || high === room).map(({ opening }) => opening);
}

function shell(room: PlannedRoom, plan: Plan, traits: LevelTraits): LevelNode[] {
  const { spacing, thickness, twoSided, shared } = WALL_STYLES[traits.walls];
  const openings = openingsOf(room, plan);
  if (room.outer) return walls(room.label, room.air, { openings });

  const options: WallOptions = {
    openings,
    thickness,
    twoSided,
    slabThickness: Math.min(thickness, spacing / 2),
  };
  if (shared) {
    const storey = room.cells[0].min[1];
    const earlier = plan.rooms
      .slice(0, plan.rooms.indexOf(room))
      .filter(({ cells }) => cells[0].min[1] === storey);
    for (const air of earlier.flatMap((other) => other.air)) {
      openings.push(
        ...otherAxes(1).map((axis) => withSpan(air, axis, air.min[axis] - spacing, air.max[axis] + spacing)),
      );
    }
  }
  const nodes = walls(room.label, room.air, options);
  if (traits.bounds !== "from geometry") {
    const bound = grow(enclosing(room.air), traits.bounds === "overlapping" ? spacing / 2 + 0.1 : -0.05);
    nodes.push(mesh(`bound_${room.label}`, cuboid(bound)));
  }
  return nodes;
}

/** The portal of a link, its lining, and perhaps a twin and a plank that reaches into both rooms. */
function linkNodes(random: Random, link: PlannedLink, index: number, traits: LevelTraits) {
  const { opening, low, high } = link;
  const hut = [low, high].find(({ outer }) => outer);
  const source = hut ?? random.pick([low, high]);
  const target = source === low ? high : low;
  const outwards: Sign = source === low ? 1 : -1;
  const depth = random.pick([0, 0.5, 1]);
  const sometimes = (probability: number) => traits.untidyPortals && random.chance(probability);

  const label = sometimes(0.4) ? "" : target.label;
  const name = random.pick([`portal_${label}*${index}`, `${label}*${index}-portal`]);
  const marker = portal(name, opening, outwards, depth);
  if (sometimes(0.2)) marker.shapes = marker.shapes!.map(flipped);

  const nodes = [marker, ...lining(`lining ${index}`, opening)].map((node) => [source, node] as const);
  if (sometimes(0.2)) {
    nodes.push([target, portal(`portal_${source.label}*${index}`, opening, -outwards as Sign, depth)]);
  }
  if (random.chance(0.3)) {
    const middle = centreOf(opening);
    const [from, to] = [
      middle[opening.axis] - random.between(0.2, 0.7),
      middle[opening.axis] + random.between(0.2, 0.7),
    ];
    const plank = withSpan(boxAround(middle, 0.1), opening.axis, from, to);
    nodes.push([hut ?? random.pick([low, high]), block(`plank ${index}`, plank)]);
  }
  return nodes;
}
