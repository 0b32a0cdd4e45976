import { RoomManager } from "@babylon-portals/core";
import { World } from "@babylon-portals/core/world";
import { runCommand } from "@babylon-portals/tools";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Scene } from "@babylonjs/core/scene.js";

const { diagnostics } = new RoomManager(new Scene(new NullEngine()), { logDiagnostics: false }).convert();
const exitCode: number = await runCommand(["unwrap", "level.glb", "--out", "unwrapped.glb"]);
if (diagnostics[0].code !== "no-rooms" || new World().roomAt(0, 0, 0) !== null || exitCode !== 0)
  throw new Error("The packages do not work under Node.");
