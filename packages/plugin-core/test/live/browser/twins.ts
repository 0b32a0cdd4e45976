import { findRooms, RoomManager, type RoomManagerOptions } from "@babylon-portals/core";
import { checkView } from "@babylon-portals/core/debug";
import { aim } from "../../support/cameras.js";
import { building, type LevelName, ROOM_COUNT } from "./building.js";
import type { Change, Undo } from "./changes/change.js";
import { type PaintedScene, paintedScene } from "./painted-scene.js";
import { countDifferences, shoot, shootWhenReady } from "./screen.js";
import { differsOnlyAtSeams } from "./seams.js";
import { type Pose, type Site, targetAt } from "./sites.js";

/** The options of every manager in the differential test. */
const OPTIONS: RoomManagerOptions = { logDiagnostics: false, occlusionBackOff: false };

/** Thrown when the two pictures differ. */
export class Mismatch extends Error {}

/** Two scenes that get the same changes: one with the plugin, and one without. */
export class Twins {
  /** What has been done so far, for the message of a failure. */
  readonly steps: string[] = [];
  /** How many meshes the plugin has kept from being drawn, summed over the frames compared. */
  culledCount = 0;
  private readonly stock: PaintedScene;
  private readonly culled: PaintedScene;
  private manager: RoomManager | null = null;
  private isLoadingShaders = false;

  constructor(private readonly level: LevelName) {
    [this.stock, this.culled] = [paintedScene(building(level)), paintedScene(building(level))];
    for (const mesh of this.stock.scene.meshes) mesh.isVisible = !mesh.name.startsWith("portal_");
  }

  async convert(isActive: boolean): Promise<void> {
    this.steps.push(this.level === "baked" ? "bake" : this.level === "found" ? "find rooms" : "convert");
    // Every change must be noticed on its first frame, and the default sweep covers only the smaller levels in one.
    const sweep = this.level === "tiles" ? { sweepBudget: Infinity } : {};
    this.manager = new RoomManager(this.culled.scene, { ...OPTIONS, ...sweep });
    this.manager.active = isActive;
    if (this.level === "baked") await this.manager.bakeOccluders();
    else if (this.level === "found") await this.findRooms(this.manager);
    else this.manager.convert();
  }

  apply(change: Change, site: Site): Undo {
    const label = `"${change.name}" at ${site.walls[0]} and ${site.prop}`;
    this.steps.push(label);
    this.isLoadingShaders ||= Boolean(change.loadsShaders);
    const undos = [this.stock, this.culled].map((twin) => change.apply(targetAt(site, twin)));
    return () => {
      this.steps.push(`undo ${label}`);
      undos.forEach((undo) => undo());
    };
  }

  /** Compares the pictures from a pose, and returns the stock one. */
  async compare({ eye, target }: Pose): Promise<Uint32Array> {
    const { stock, culled } = this;
    for (const { camera } of [stock, culled]) aim(camera, eye, target);
    // The stock scene compiles the shaders for both. The other then renders just once, since a change must be noticed
    // on its first frame. It is not asked whether it is ready either: that would refresh its world matrices.
    const expected = await shootWhenReady(stock.scene);
    const actual = this.isLoadingShaders ? await shootWhenReady(culled.scene) : shoot(culled.scene);
    this.isLoadingShaders = false;
    this.culledCount += stock.scene.getActiveMeshes().length - culled.scene.getActiveMeshes().length;
    const count = countDifferences(expected, actual);
    if (count === 0 || differsOnlyAtSeams(expected, actual)) return expected;
    const [from, to] = [eye, target].map((point) =>
      point
        .asArray()
        .map((value) => value.toFixed(2))
        .join(", "),
    );
    throw new Mismatch(`${count} pixels differ from (${from}) towards (${to}). ${await this.describeLoss()}`);
  }

  dispose(): void {
    for (const { scene } of [this.stock, this.culled]) scene.dispose();
  }

  private async findRooms(manager: RoomManager): Promise<void> {
    const { rooms, message } = await findRooms(manager, { bakeOccluders: false });
    const indoors = rooms.filter(({ storey }) => storey !== null);

    const isFound = indoors.length === ROOM_COUNT && indoors.every(({ isClosed }) => isClosed);
    // With rooms that are open from the start, no change would put their proofs to the test.
    if (this.steps.length === 1 && !isFound) throw new Error(message);
  }

  private async describeLoss(): Promise<string> {
    const { differingPixels, lostMeshes, unattributedPixels } = await checkView(this.manager!);
    if (differingPixels === 0) return "A few frames later, switching culling off changes nothing.";
    const lines = lostMeshes.slice(0, 5).map((lost) => `${lost.pixelCount} px: ${lost.explanation.message}`);
    return [
      `${lostMeshes.length} meshes are lost, and ${unattributedPixels} px have no mesh.`,
      ...lines,
    ].join("\n    ");
  }
}
