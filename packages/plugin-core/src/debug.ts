export { DebugOverlay, type DebugOverlayOptions } from "./debug/debug-overlay.js";
export { renderOcclusionBuffer } from "./debug/occlusion-image.js";
export { checkView, type CheckViewOptions, type LostMesh, type ViewCheck } from "./debug/check-view.js";
export { edgesOf } from "./debug/room-edges.js";
export { planOf, type RoomPlan, type RoomSection } from "./debug/room-plan.js";
export { storeyAt, storeysOf, type Storey } from "./debug/storeys.js";
export { trianglesOf } from "./debug/mesh-triangles.js";
