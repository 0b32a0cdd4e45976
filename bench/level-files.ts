import { parseNodeName } from "@babylon-portals/core";
import "@babylon-portals/core/loader";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Stage, type Pose } from "./scenes.js";

interface ViewsFile {
  readonly lens: { fov: number; aspect: number; near: number; far: number };
  readonly mean: { visible: number; frustum: number; textbook: number; holes: number };
  readonly views: {
    position: number[];
    target: number[];
    room: string;
    visible: string[];
    leaky?: boolean;
    /** A model with no rooms has these two. */
    where?: string;
    visibleParts?: string[];
  }[];
}

/** A NAME.glb with its ground truth in NAME.views.json. */
export interface LevelFile extends ViewsFile {
  readonly name: string;
  readonly path: string;
  /** Whether every opening has a portal, so that nothing need be lost. */
  readonly isSealed: boolean;
}

export interface LoadedFile {
  readonly stage: Stage;
  readonly poses: Pose[];
  readonly loadTime: number;
}

/** A level is sealed unless a view of it is leaky, or its row in the folder's README ends in "no". */
export function listLevels(folder: string): LevelFile[] {
  const readme = existsSync(join(folder, "README.md")) ? readFileSync(join(folder, "README.md"), "utf8") : "";
  const unsealed = new Set(Array.from(readme.matchAll(/^\| (\S+) .*\| no \|$/gm), (row) => row[1]));
  return readdirSync(folder)
    .filter((file) => file.endsWith(".views.json"))
    .map((file) => {
      const name = file.slice(0, -".views.json".length);
      const views = JSON.parse(readFileSync(join(folder, file), "utf8")) as ViewsFile;
      const isSealed = !unsealed.has(name) && !views.views.some((view) => view.leaky);
      return { ...views, name, isSealed, path: join(folder, `${name}.glb`) };
    });
}

export function largestOf(levels: readonly LevelFile[]): LevelFile | undefined {
  return levels.toSorted((a, b) => statSync(b.path).size - statSync(a.path).size).at(0);
}

/** The level as a plain model: its portals and bounds removed, and its rooms and groups renamed. */
export async function withoutRooms({ path }: Pick<LevelFile, "path">): Promise<Uint8Array> {
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);
  const document = await io.read(path);
  for (const [index, node] of document.getRoot().listNodes().entries()) {
    const role = parseNodeName(node.getName())?.role;
    if (role === "portal" || role === "bound") node.dispose();
    else if (role) node.setName(`part ${index}`).setExtras({});
  }
  return io.writeBinary(document);
}

export async function loadFile(
  { path, lens, views }: Pick<LevelFile, "path" | "lens" | "views">,
  rightHanded: boolean,
  bytes: Uint8Array = new Uint8Array(readFileSync(path)),
): Promise<LoadedFile> {
  const stage = new Stage(rightHanded);
  Object.assign(stage.camera, { fov: lens.fov, minZ: lens.near, maxZ: lens.far });
  const started = performance.now();
  await AppendSceneAsync(bytes, stage.scene, { pluginExtension: ".glb" });
  const loadTime = performance.now() - started;
  const point = ([x, y, z]: number[]): Vector3 => new Vector3(rightHanded ? x : -x, y, z);
  return {
    stage,
    loadTime,
    poses: views.map((view) => ({ position: point(view.position), target: point(view.target) })),
  };
}

export function drawnNames({ scene }: Stage): Set<string> {
  const { data, length } = scene.getActiveMeshes();
  return new Set(data.slice(0, length).flatMap((mesh) => (mesh.getTotalVertices() > 0 ? mesh.name : [])));
}
