// What an editor needs: every setting by its declaration, and edits as a file of their own.
export type { NodeEdit, PathStep } from "./format/edit-file.js";
export type {
  BooleanProperty,
  ChoiceProperty,
  NumberProperty,
  PointsProperty,
  Property,
  TextProperty,
} from "./format/property-help.js";
export { PROPERTIES } from "./format/property-help.js";
export type { Settings } from "./format/properties.js";
export type { Extras } from "./format/settings.js";
export type { OccluderBake } from "./features/occluders/bake.js";
export { asAuthored, captureAuthoredSettings } from "./saving/authored-switches.js";
export { moveNode, whyNotMovable } from "./saving/move-node.js";
export { searchRooms, type RoomSearch, type RoomSearchOptions } from "./tools/find-rooms/room-search.js";
export { applyEdits, exportEdits, type AppliedEdits } from "./saving/edits.js";
export {
  captureLoadedSettings,
  captureSettings,
  getSettings,
  prepareOccluderBake,
  restoreSettings,
  setSettings,
  type SettingsKind,
  type SettingsOf,
} from "./saving/settings-access.js";
