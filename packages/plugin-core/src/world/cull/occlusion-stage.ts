import type { Boxes } from "../../geometry/box.js";
import type { PortalRecord } from "../model/records.js";
import type { PortalViews } from "./portal-views.js";

/** Which occluders a view uses: all, only those placed by hand, or none. */
export type OccluderUse = "all" | "placed" | "none";

/** The optional stage that hides portals and objects behind occluders. A view calls `begin`, walks the portals, and calls `finish`. */
export interface OcclusionStage {
  /** Whether it can hide anything in the view being culled. */
  readonly isActive: boolean;
  readonly occludersDrawn: number;
  begin(use: OccluderUse): void;
  hidesPortal(portal: PortalRecord): boolean;
  finish(portalViews: PortalViews): void;
  hidesBox(boxes: Boxes, at: number): boolean;
  hidesObject(object: number): boolean;
  /** Whether the portal walk reached a room that lists an object. */
  isInReachedRoom(object: number): boolean;
}
