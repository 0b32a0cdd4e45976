export { DebugOverlay, type DebugOverlayOptions } from "./debug/debug-overlay.js";
