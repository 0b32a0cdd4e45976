export { DebugOverlay, type DebugOverlayOptions } from "./debug/debug-overlay.js";
export { renderOcclusionBuffer } from "./debug/occlusion-image.js";
