export { VisibilityEnabler, type VisibilityEnablerOptions } from "./gameplay/visibility-enabler.js";
export {
  VisibilityNotifier,
  type Extents,
  type VisibilityNotifierOptions,
} from "./gameplay/visibility-notifier.js";
export type { DiagnosticCode, Finding, Severity } from "./level/diagnostics.js";
export { parseNodeName, type NameMeaning, type NamingRule, type NodeRole } from "./level/names.js";
export type { OccluderShape, PortalMode } from "./level/properties.js";
export type { LightReport } from "./lights/lighting.js";
export { applyLightmap, type Lightmap, type LightmapOptions } from "./lights/lightmap.js";
export { MergeGroup, type MergeGroupOptions } from "./merge/merge-group.js";
export {
  getMergeGroups,
  mergeOnConversion,
  mergeRooms,
  mergeRoomsAsync,
  previewMergeRooms,
  type MergeOnConversionOptions,
} from "./merge/merge-rooms.js";
export type { Merge } from "./merge/merge.js";
export { getMergeSource, type MergeSource } from "./merge/merged-mesh.js";
export type { MergeOptions } from "./merge/options.js";
export type { SkippedMesh, SkipReason } from "./merge/reasons.js";
export { saveMergedLevel } from "./merge/save-merged.js";
export type { MergeCost, MergeSummary } from "./merge/summary.js";
export type { BakeOptions, BakeReport } from "./occluders/bake.js";
export { Occluder, type OccluderOptions, type OccluderSphere } from "./occluders/occluder.js";
export { saveLevel } from "./saving/save-level.js";
export type { PortalOptions, RoomGroupOptions, RoomOptions } from "./scene/authoring.js";
export type { Explanation, FrameTrace, MeshReason, PortalStep } from "./scene/explain.js";
export type { Pvs } from "./scene/level-pvs.js";
export type { CullingOptions } from "./scene/manager-options.js";
export { configureNode, setPortalMode, type NodeOptions } from "./scene/node-options.js";
export { Portal } from "./scene/portal.js";
export { RoomGroup } from "./scene/room-group.js";
export {
  RoomManager,
  type ConversionMerger,
  type ConversionReport,
  type Diagnostic,
  type RoomManagerOptions,
} from "./scene/room-manager.js";
export { Room, type RoomHull, type RoomOverlap } from "./scene/room.js";
export type { ProgressOptions } from "./scene/slices.js";
export type { CullStats } from "./scene/stats.js";
export { splitThinInstancesByRoom, type ThinInstanceSplit } from "./scene/thin-split.js";
export type { Fallback, PvsMode } from "./visibility/culler.js";
export type { ObjectReason } from "./visibility/inspect.js";
export type { PortalResult } from "./visibility/portal-walk.js";
