import type { Stage } from "../stage/stage.js";
import { DepthView } from "./depth-view.js";
import { find } from "./dom.js";
import { LiveMap } from "./live-map.js";

export interface Overview {
  draw(intervalMs: number): void;
}

/** Shows the map of a level's rooms or, if it has none, its occlusion depth buffer. */
export function showOverview(stage: Stage): Overview {
  const hasRooms = stage.manager.rooms.length > 0;
  find("#map-card").hidden = !hasRooms;
  find("#depth-card").hidden = hasRooms;
  return hasRooms ? new LiveMap(stage) : new DepthView(stage);
}
