export type { Mat4 } from "./geometry/matrix.js";
export type { Surface } from "./geometry/triangle-mesh.js";
export type { CullResult, Fallback, PvsMode, ViewOptions } from "./world/cull/culler.js";
export type { HandleList } from "./world/model/handle-list.js";
export type { HullShape, RoomOverlap } from "./world/cull/inspect.js";
export type { ObjectExplanation, ObjectReason, TraceStep, ViewTrace } from "./world/explain-view.js";
export type { PortalResult } from "./world/cull/portal-walk.js";
export type { DepthConvention } from "./geometry/view.js";
export type {
  ObjectDescription,
  PortalDescription,
  PortalLink,
  RoomDescription,
  WorldOptions,
} from "./world/model/descriptions.js";
export type { WorldPvs } from "./world/pvs/world-pvs.js";
export type { OccluderFaces } from "./raster/face-set.js";
export type { OccluderUse } from "./world/cull/occlusion-stage.js";
export type {
  OccluderDescription,
  SurfaceOccluder,
  WorldOccluders,
} from "./world/occlusion/world-occluders.js";
export { World } from "./world/world.js";
