// For an app that wants a small bundle: it carries only the features that it passes to `RoomCuller`.
export { cellsFeature } from "./features/cells/cells-feature.js";
export { gameplayFeature } from "./features/gameplay/gameplay-monitor.js";
export { lightsFeature } from "./features/lights/lighting.js";
export { occludersFeature } from "./features/occluders/level-occlusion.js";
export { passesFeature } from "./features/passes/passes-feature.js";
export { pvsFeature } from "./features/pvs/pvs-feature.js";
export { RoomCuller, type Feature, type RoomCullerOptions } from "./manager/room-culler.js";
export { keepStillShadows } from "./tools/still-shadows/keep-still-shadows.js";
