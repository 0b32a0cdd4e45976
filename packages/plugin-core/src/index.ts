export { VisibilityEnabler, type VisibilityEnablerOptions } from "./features/gameplay/visibility-enabler.js";
export {
  VisibilityNotifier,
  type Extents,
  type VisibilityNotifierOptions,
} from "./features/gameplay/visibility-notifier.js";
export type { DiagnosticCode, Finding, Severity } from "./format/diagnostics.js";
export { parseNodeName, type NameMeaning, type NamingRule, type NodeRole } from "./format/names.js";
export type { OccluderShape, PortalMode } from "./format/properties.js";
export type { LightReport } from "./features/lights/lighting.js";
export { applyLightmap, type Lightmap, type LightmapOptions } from "./tools/lightmap.js";
export { MergeGroup, type MergeGroupOptions } from "./merge/merge-group.js";
export { getMergeGroups, mergeRooms, mergeRoomsAsync, previewMergeRooms } from "./merge/merge-rooms.js";
export type { Merge } from "./merge/merge.js";
export { getMergeSource, type MergeSource } from "./merge/merged-mesh.js";
export type { MergeOptions } from "./merge/options.js";
export type { SkippedMesh, SkipReason } from "./merge/reasons.js";
export { saveMergedLevel } from "./saving/save-merged.js";
export type { MergeCost, MergeSummary } from "./merge/summary.js";
export type { BakeOptions, BakeReport } from "./features/occluders/bake.js";
export { Occluder, type OccluderOptions, type OccluderSphere } from "./features/occluders/occluder.js";
export { saveLevel } from "./saving/save-level.js";
export type { PortalOptions, RoomGroupOptions, RoomOptions } from "./rooms/authoring.js";
export type { Explanation, FrameTrace, MeshReason, PortalStep } from "./render/explain.js";
export type { Pvs } from "./features/pvs/pvs.js";
export type { CullingOptions } from "./manager/manager-options.js";
export { configureNode, setPortalMode, type NodeOptions } from "./babylon/node-options.js";
export { Portal } from "./rooms/portal.js";
export { RoomGroup } from "./rooms/room-group.js";
export {
  RoomManager,
  type ConversionMerger,
  type ConversionReport,
  type RoomManagerOptions,
} from "./room-manager.js";
export { Room, type RoomHull, type RoomOverlap } from "./rooms/room.js";
export { splitMeshes, type Split, type SplitOptions, type UnsplitMesh } from "./splitting/split-meshes.js";
export { keepStillShadows } from "./tools/still-shadows/keep-still-shadows.js";
export { buildSharedPvs } from "./tools/shared-pvs.js";
export type { ShareWork } from "./util/share-work.js";
export type { ProgressOptions } from "./util/slices.js";
export type { CullStats } from "./render/stats.js";
export { splitThinInstancesByRoom, type ThinInstanceSplit } from "./tools/thin-split.js";
export type { Fallback, PvsMode } from "./world/cull/culler.js";
export type { ObjectReason } from "./world/explain-view.js";
export type { PortalResult } from "./world/cull/portal-walk.js";

export type { Diagnostic } from "./manager/room-culler.js";
export { mergeOnConversion, type MergeOnConversionOptions } from "./tools/merge-on-conversion.js";
export {
  findRooms,
  type FindRoomsOptions,
  type FindRoomsReport,
  type FoundRoom,
} from "./tools/find-rooms/find-rooms.js";
export type { RoomSearchOptions } from "./tools/find-rooms/room-search.js";
export { cellFacesOf, proofOf, type RoomGap, type RoomProof } from "./tools/find-rooms/room-proof.js";
