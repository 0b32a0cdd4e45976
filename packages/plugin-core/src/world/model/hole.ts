import { NONE } from "./handle-list.js";

/** A box through which a room sees out. */
export interface HoleOpening {
  readonly box: Float64Array;
  /** The other rooms that lie behind it; null if it may lead anywhere. */
  readonly rooms: readonly { readonly handle: number; readonly removed: boolean }[] | null;
}

/** The place of an object that may have closed a room, and that may not hide anything now. */
export class Hole {
  readonly bounds = new Float64Array(6);
  /** For an object that is many separate copies, the box of each. */
  parts: readonly Float64Array[] | null = null;
  /** The static object that is still there; {@link NONE} once it has moved away or been removed. */
  object = NONE;
  /** For each room that it borders, by handle: where it opens that room, or null until that has been worked out. */
  readonly openings = new Map<number, readonly HoleOpening[] | null>();
  /** Its first box, and how its room has moved since. Transforming `bounds` again and again would make it grow. */
  origin: { readonly box: Float64Array; readonly motion: Float64Array } | null = null;

  /** For the hole of a removed object: whether another object with the same box is that one, loaded again. */
  isFilledBy: ((object: number) => boolean) | null = null;

  /** `isOpen` is asked in each view that reaches the hole. */
  constructor(readonly isOpen: () => boolean) {}
}
