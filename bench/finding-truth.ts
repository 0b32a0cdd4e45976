// Found rooms against those that a person drew.
import { findRooms, RoomManager, type Portal, type Room } from "@babylon-portals/core";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { existsSync } from "node:fs";
import { loadFile, withoutRooms, type LevelFile } from "./level-files.js";
import { figure, heading, table, target } from "./report.js";

const MANOR = {
  path: "packages/demo-app/public/manor.glb",
  lens: { fov: 1, aspect: 1, near: 0.1, far: 500 },
  views: [],
};
/** How far a found portal's middle may be from the author's. */
const SAME_PLACE = 0.5;
/** Where in its box a room is sampled, along each level axis. */
const SHARES = [0.15, 0.5, 0.85];

async function foundIn(
  file: Pick<LevelFile, "path" | "lens" | "views">,
  bytes?: Uint8Array,
): Promise<RoomManager> {
  const manager = new RoomManager((await loadFile(file, false, bytes)).stage.scene, {
    logDiagnostics: false,
  });
  await findRooms(manager, { bakeOccluders: false });
  return manager;
}

/** At two thirds of its height, which is above most furniture. */
function samplesIn(least: Vector3, most: Vector3): Vector3[] {
  return SHARES.flatMap((x) =>
    SHARES.map((z) => least.add(most.subtract(least).multiplyByFloats(x, 0.66, z))),
  );
}

function middleOf(portal: Portal): Vector3 {
  const corners = portal.getWorldPoints();
  return corners.reduce((sum, corner) => sum.add(corner)).scale(1 / corners.length);
}

export async function benchFoundManor(): Promise<void> {
  heading("The demo's manor, with its names and portals removed");
  const authored = new RoomManager((await loadFile(MANOR, false)).stage.scene, { logDiagnostics: false });
  authored.convert();
  const found = await foundIn(MANOR, await withoutRooms(MANOR));
  const walled = authored.rooms.filter(({ name }) => name !== "yard");
  const matches = walled.map((room): Set<Room | null> => {
    const { vertices } = room.getHull()!;
    const samples = samplesIn(
      vertices.reduce((a, b) => Vector3.Minimize(a, b)),
      vertices.reduce((a, b) => Vector3.Maximize(a, b)),
    );
    return new Set(
      samples
        .filter((point) => authored.roomAt(point) === room)
        .flatMap((point) => found.roomAt(point) ?? []),
    );
  });
  const isAlone = (rooms: Set<Room | null>): boolean =>
    rooms.size === 1 && matches.filter((other) => other.has([...rooms][0])).length === 1;
  const middles = found.portals.map(middleOf);
  const isFoundOnce = (portal: Portal): boolean =>
    middles.filter((middle) => Vector3.Distance(middle, middleOf(portal)) < SAME_PLACE).length === 1;
  const rows: [string, number, number, number][] = [
    ["walled rooms", walled.length, matches.filter(isAlone).length, found.rooms.length - 1],
    [
      "doors and windows",
      authored.portals.length,
      authored.portals.filter(isFoundOnce).length,
      found.portals.length,
    ],
  ];
  table(["", "Drawn by the author", "Found one for one", "Found in all"], rows);
  for (const [what, all, matched] of rows)
    target(
      `${figure((100 * matched) / all)}% of its ${what} are found one for one (at least 90%)`,
      matched >= 0.9 * all,
    );
}

/** For each model that has its architect's spaces beside it, in NAME.spaces.glb. */
export async function benchFoundSpaces(models: readonly LevelFile[]): Promise<void> {
  for (const model of models) {
    const path = model.path.replace(/\.glb$/, ".spaces.glb");
    if (!existsSync(path)) continue;
    heading(`The architect's spaces of ${model.name}, by the room that was found there`);
    const found = await foundIn(model);
    const spaces = (await loadFile({ ...model, path }, false)).stage.scene.meshes.filter(
      (mesh) => mesh.getTotalVertices() > 0,
    );
    const roomsOf = (space: AbstractMesh): string => {
      const { min, max } = space.getHierarchyBoundingVectors();
      const holds = (point: Vector3): boolean =>
        space.getScene().pickWithRay(new Ray(point, Vector3.Down()), (mesh) => mesh === space)!.hit;
      const names = samplesIn(min, max)
        .filter(holds)
        .flatMap((point) => found.roomAt(point)?.name ?? []);
      return [...new Set(names)].sort().join(" and ");
    };
    const byRoom = new Map<string, string[]>();
    for (const space of spaces)
      byRoom.set(roomsOf(space), [...(byRoom.get(roomsOf(space)) ?? []), space.name]);
    table(
      ["Room", "Spaces"],
      Array.from(byRoom, ([room, names]) => [room, names.join(", ")]),
    );
    target(
      "each space is in one room",
      [...byRoom.keys()].every((rooms) => rooms !== "" && !rooms.includes(" and ")),
    );
  }
}
