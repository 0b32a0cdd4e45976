import { addScaled, average, dot, type Vec3 } from "../geometry/vector.js";
import type { Contact } from "./contacts.js";
import { DisjointSets } from "./disjoint-sets.js";
import type { Partition } from "./partition.js";

/** How a space meets one other. */
export class Link {
  /** What no wall covers. Then the parts of that which nothing covers, which are glass, and which are level. */
  openArea = 0;
  freeArea = 0;
  glassArea = 0;
  levelArea = 0;
  /** All of it, and the walls in it that are not drawn from this side. */
  area = 0;
  undrawnArea = 0;
  /** Those that are partly open. */
  readonly contacts: Contact[] = [];
}

/** A set of leaves, and what is around it. */
export class Space {
  volume = 0;
  surfaceArea = 0;
  floorArea = 0;
  sideArea = 0;
  /** The floor's area times its height. */
  floorMoment = 0;
  wallArea = 0;
  /** Of its links. */
  glassArea = 0;
  /** Of the walls: what has no front towards it, and what is not drawn from it. */
  backArea = 0;
  undrawnArea = 0;
  isOutdoors = false;
  bottom = Infinity;
  top = -Infinity;
  /** The middle of its largest leaf, which is surely in it. */
  point: Vec3 = [0, 0, 0];
  largestLeaf = -1;
  /** The sum of its leaves' middles times their volumes. */
  moment: Vec3 = [0, 0, 0];
  readonly links = new Map<Space, Link>();

  /** Its number is that of one of its leaves. */
  constructor(readonly id: number) {}

  /** Its mean height. Shelves and worktops count as floor and so lower that, for which a half more is allowed. */
  get height(): number {
    const mean = this.volume / this.floorArea;
    return Math.max(mean, Math.min(1.5 * mean, this.top - this.bottom));
  }

  /** The side of a cube; three times the thickness of a slab. */
  get girth(): number {
    return (6 * this.volume) / this.surfaceArea;
  }

  /** Of a rectangle with the same floor and the same area of upright sides. */
  get width(): number {
    const halfPerimeter = (this.sideArea * this.floorArea) / this.volume / 2;
    return (halfPerimeter - Math.sqrt(Math.max(halfPerimeter ** 2 - 4 * this.floorArea, 0))) / 2;
  }

  /** The area of a side of a cube of its volume. */
  get crossSection(): number {
    return this.volume ** (2 / 3);
  }
}

/** The leaves of a partition, as they are joined into ever larger spaces. */
export class Spaces {
  readonly middles: Vec3[] = [];
  readonly volumes: number[] = [];
  private joined: DisjointSets;
  private measured = new Map<number, Space>();
  /** The two leaves of each contact, side by side, so that a contact that is passed over is not fetched from memory. */
  private readonly pairs: Int32Array;

  constructor(
    { leaves }: Partition,
    readonly contacts: readonly Contact[],
  ) {
    this.joined = new DisjointSets(leaves.length);
    this.pairs = new Int32Array(2 * contacts.length);
    contacts.forEach((contact, i) => this.pairs.set(contact.leaves, 2 * i));
    for (const { boundaries } of leaves) {
      const middles = Array.from(boundaries, ({ corners }) => average(corners));
      this.middles.push(middles.length > 0 ? average(middles) : [0, 0, 0]);
      this.volumes.push(0);
    }
    for (const { leaves: pair, area, boundary } of contacts) {
      const { normal, offset } = boundary.plane;
      for (const leaf of pair)
        if (leaf >= 0) this.volumes[leaf] += (area * Math.abs(dot(normal, this.middles[leaf]) - offset)) / 3;
    }
  }

  get sets(): DisjointSets {
    return this.joined;
  }
  set sets(sets: DisjointSets) {
    this.joined = sets;
    this.measured = new Map();
  }

  /** Measures the spaces as they are joined just now, by number, in place of the last result. It yields `progress`. */
  *measure(progress: number): Generator<number, ReadonlyMap<number, Space>> {
    const { sets, volumes, middles, contacts, pairs } = this;
    const isCurrent = this.resetChanged();
    const spaces = new Map<number, Space>();
    const byLeaf = volumes.map((volume, leaf) => {
      const id = sets.find(leaf);
      const space = spaces.get(id) ?? this.measured.get(id) ?? new Space(id);
      spaces.set(id, space);
      if (isCurrent[id]) return space;
      space.volume += volume;
      space.moment = addScaled(space.moment, middles[leaf], volume);
      if (volume > space.largestLeaf) [space.largestLeaf, space.point] = [volume, middles[leaf]];
      return space;
    });
    for (let i = 0; i < contacts.length; i++) {
      if (i % 1024 === 0) yield progress;
      for (let side = 0; side < 2; side++) {
        const leaf = pairs[2 * i + side];
        const across = pairs[2 * i + 1 - side];
        if (leaf < 0 || isCurrent[sets.find(leaf)]) continue;
        const other = across < 0 ? undefined : byLeaf[across];
        if (byLeaf[leaf] !== other || contacts[i].openArea !== contacts[i].area)
          addContact(byLeaf[leaf], other, contacts[i], side);
      }
    }
    return (this.measured = spaces);
  }

  /**
   * Empties each space that has grown, or has lost a neighbour, since it was measured. It stays the same object, as the
   * links of others lead to it. Gives 1 by number for the spaces that are left as they were.
   */
  private resetChanged(): Uint8Array {
    const { sets, measured } = this;
    const isCurrent = new Uint8Array(this.volumes.length);
    for (const id of measured.keys()) isCurrent[id] = 1;
    for (const [id, { links }] of measured) {
      if (sets.find(id) === id) continue;
      isCurrent[sets.find(id)] = 0;
      for (const other of links.keys()) isCurrent[other.id] = 0;
    }
    for (const [id, space] of measured) if (!isCurrent[id]) Object.assign(space, new Space(id));
    return isCurrent;
  }
}

function addContact(space: Space, other: Space | undefined, contact: Contact, side: number): void {
  const { area, openArea, boundary } = contact;
  const rim = other === space ? area - openArea : area;
  const upward = boundary.plane.normal[1] * (side === 0 ? 1 : -1);
  space.isOutdoors ||= !other;
  space.surfaceArea += rim;
  space.wallArea += area - openArea;
  space.backArea += contact.backArea[side];
  space.undrawnArea += contact.undrawnArea[side];
  if (other === space) return;
  if (Math.abs(upward) > 0.99 && area > 0.1) {
    space.bottom = Math.min(space.bottom, boundary.corners[0][1]);
    space.top = Math.max(space.top, boundary.corners[0][1]);
  }
  if (Math.abs(upward) <= 0.5) space.sideArea += area;
  if (upward > 0.5) {
    space.floorArea += area * upward;
    space.floorMoment += area * upward * boundary.corners[0][1];
  }
  if (!other) return;
  let link = space.links.get(other);
  if (!link) space.links.set(other, (link = new Link()));
  link.area += area;
  link.undrawnArea += contact.undrawnArea[side];
  if (openArea === 0) return;
  link.openArea += openArea;
  link.freeArea += contact.freeArea;
  space.glassArea += contact.glassArea;
  link.glassArea += contact.glassArea;
  if (Math.abs(upward) > 0.5) link.levelArea += openArea;
  link.contacts.push(contact);
}
