// What a newcomer would write. It is type-checked, bundled, and run in a browser.
import { mergeRooms, RoomManager } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { loadLevel } from "@babylon-portals/core/loader";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";

async function start(): Promise<string> {
  const scene = new Scene(new Engine(document.querySelector("canvas")));
  new FreeCamera("eye", new Vector3(0, 1.5, 0), scene);
  const { manager, bytes } = await loadLevel("level.glb", scene);
  mergeRooms(manager);
  scene.render();
  const { leaks } = await auditLevel(manager, { viewpointsPerRoom: 1 });
  const { showPortalsInspector } = await import("@babylon-portals/inspector");
  showPortalsInspector(manager satisfies RoomManager, { bytes });
  // @ts-expect-error The types are real, and not `any`.
  void manager.noSuchMember;
  return `${manager.stats.roomsVisible} of ${manager.rooms.length} rooms, ${leaks.length} leaks`;
}

void start().then((result) => (document.title = result));
