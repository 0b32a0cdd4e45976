import { RoomManager } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { loadFile, type LevelFile } from "./level-files.js";
import { heading, table, target } from "./report.js";

export async function benchAudit(levels: readonly LevelFile[]): Promise<void> {
  heading("Audits with default settings");
  const manor = {
    name: "the demo's manor",
    path: "packages/demo-app/public/manor.glb",
    lens: { fov: 1, aspect: 1, near: 0.1, far: 100 },
    views: [],
  };
  const rows: (string | number)[][] = [];
  for (const level of [manor, ...levels]) {
    const { stage } = await loadFile(level, true);
    const manager = new RoomManager(stage.scene);
    manager.convert();
    const started = performance.now();
    const { leaks, borrowedMeshes, viewpointCount } = await auditLevel(manager);
    rows.push([
      level.name,
      manager.rooms.length,
      viewpointCount,
      leaks.length,
      borrowedMeshes.length,
      (performance.now() - started) / 1000,
    ]);
    stage.drop();
  }
  table(["Level", "Rooms", "Viewpoints", "Leaks", "Borrowed meshes", "Seconds"], rows);
  const small = rows.filter((row) => Number(row[1]) <= 10);
  if (small.length > 0)
    target(
      "a level of up to ten rooms takes under 10 s",
      small.every((row) => Number(row[5]) < 10),
    );
}
