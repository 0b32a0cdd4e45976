import type { Boxes, Volume } from "../../geometry/box.js";
import type { Bvh } from "../../geometry/bvh.js";
import type { IntList } from "../../util/int-list.js";
import type { PortalRecord } from "../model/records.js";
import type { PortalViews } from "./portal-views.js";

/** Which occluders a view uses: all, only those placed by hand, or none. */
export type OccluderUse = "all" | "placed" | "none";

/** The optional stage that hides portals and objects behind occluders. A view calls `begin`, walks the portals, collects objects, and then tests them. */
export interface OcclusionStage {
  /** Whether it can hide anything in the view being culled. */
  readonly isActive: boolean;
  /** Whether objects hide one another in it. */
  readonly usesSurfaces: boolean;
  readonly occludersDrawn: number;
  /** About how many objects `collect` has left out. */
  readonly objectsSkipped: number;
  begin(use: OccluderUse): void;
  hidesPortal(portal: PortalRecord): boolean;
  noteRooms(portalViews: PortalViews): void;
  /** As `tree.collect`, less what is hidden so far. It draws the surfaces of what it finds. Null stands for all static objects. */
  collect(tree: Bvh | null, volume: Volume, found: IntList, isWholeScreen: boolean): void;

  hidesBox(boxes: Boxes, at: number): boolean;
  hidesObject(object: number): boolean;
  /** Whether the portal walk reached a room that lists an object. */
  isInReachedRoom(object: number): boolean;
}
