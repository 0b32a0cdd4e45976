import type { OccluderRecord } from "./occluder-record.js";
import { PlacedIndex } from "./placed-index.js";

/** Placed occluders, which may move, and objects' own surfaces, which do not. */
export class OccluderStore {
  readonly placed = new PlacedIndex();
  /** By object. */
  readonly surfaces = new Map<number, OccluderRecord>();
}
