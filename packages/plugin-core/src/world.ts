export type { Mat4 } from "./geometry/matrix.js";
export type { Surface } from "./geometry/triangle-mesh.js";
export type { CullResult, Fallback, HandleList, PvsMode, ViewOptions } from "./visibility/culler.js";
export type {
  HullShape,
  ObjectExplanation,
  ObjectReason,
  RoomOverlap,
  TraceStep,
  ViewTrace,
} from "./visibility/inspect.js";
export type { PortalResult } from "./visibility/portal-walk.js";
export type { DepthConvention } from "./geometry/view.js";
export type {
  ObjectDescription,
  PortalDescription,
  PortalLink,
  RoomDescription,
  WorldOptions,
} from "./visibility/descriptions.js";
export type { WorldPvs } from "./visibility/pvs/world-pvs.js";
export type { OccluderFaces } from "./occlusion/face-set.js";
export type { OccluderUse } from "./visibility/view-occlusion.js";
export type { OccluderDescription, SurfaceOccluder, WorldOccluders } from "./visibility/world-occluders.js";
export { World } from "./visibility/world.js";
