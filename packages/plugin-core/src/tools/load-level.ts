import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { parseGltfFile, type GltfFile } from "../format/gltf-file.js";
import { stringifyExactly } from "../format/json-text.js";
import { findUnreadSettings } from "../format/unread-settings.js";
import { MANAGER_PROPERTIES } from "../format/properties.js";
import { readSetting, type Extras } from "../format/settings.js";
import { levelOf } from "../manager/room-culler.js";
import { RoomManager, type ConversionReport, type RoomManagerOptions } from "../room-manager.js";
import { convertInSlices } from "./sliced-conversion.js";

/** A URL, or the contents of a .glb or .gltf file. */
export type LevelSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

export interface LoadProgress {
  readonly stage: "download" | "parse" | "convert";
  /** Of the whole load, from 0 to 1. It never goes down. */
  readonly fraction: number;
}

export interface LoadLevelOptions extends RoomManagerOptions {
  readonly onProgress?: (progress: LoadProgress) => void;
  /** Where a .gltf's buffers and images are. Default: beside its URL. */
  readonly rootUrl?: string;
  /** Stops the load, and leaves the scene as it was. */
  readonly signal?: AbortSignal;
}

export interface LoadedLevel {
  readonly manager: RoomManager;
  readonly report: ConversionReport;
  /** All that the file added to the scene. */
  readonly container: AssetContainer;
  /** The file as it was loaded, for saving edits into. */
  readonly bytes: Uint8Array;
  /** Disposes the manager and all that the file added. */
  dispose(): void;
}

const DOWNLOAD_SHARE = 0.5;
const PARSE_SHARE = 0.35;
/** The last hundredth is for merging and the report. */
const CONVERT_SHARE = 0.14;

/**
 * Loads a glTF level into a scene and converts it with a new manager. Frames go on while it converts, and do not draw the level.
 * If it fails, it rejects with an error that names the cause, and the scene is as it was.
 */
export async function loadLevel(
  source: LevelSource,
  scene: Scene,
  options: LoadLevelOptions = {},
): Promise<LoadedLevel> {
  const { onProgress, rootUrl, signal, ...managerOptions } = options;
  const manager = new RoomManager(scene, managerOptions);
  let container: AssetContainer | undefined;
  const dispose = (): void => {
    manager.dispose();
    container?.dispose();
  };
  try {
    onProgress?.({ stage: "download", fraction: 0 });
    const bytes = await bytesOf(source, signal, (done) =>
      onProgress?.({ stage: "download", fraction: done * DOWNLOAD_SHARE }),
    );
    onProgress?.({ stage: "parse", fraction: DOWNLOAD_SHARE });
    const beside = typeof source === "string" || source instanceof URL ? folderOf(String(source)) : "";
    const file = parseGltfFile(bytes);
    container = await parse(bytes, file, scene, rootUrl ?? beside, manager.options.confineLights);
    onProgress?.({ stage: "convert", fraction: DOWNLOAD_SHARE + PARSE_SHARE });
    // Adding the level to the scene holds the thread, so a progress bar gets a turn to be painted first.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    container.addAllToScene();
    const converted = await convertInSlices(manager, container.meshes, {
      signal,
      onProgress(done) {
        const fraction = DOWNLOAD_SHARE + PARSE_SHARE + done * CONVERT_SHARE;
        onProgress?.({ stage: "convert", fraction });
      },
    });
    const unread = findUnreadSettings(file.json);
    for (const message of unread) levelOf(manager)?.log.reportOnce("near-miss", message);
    onProgress?.({ stage: "convert", fraction: 1 });
    const report = unread.length > 0 ? { ...converted, diagnostics: manager.diagnostics } : converted;
    return { manager, report, container, bytes, dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}

function folderOf(url: string): string {
  return /^(data|blob):/.test(url) ? "" : url.replace(/[?#].*$/s, "").replace(/[^/]*$/, "");
}

async function parse(
  bytes: Uint8Array,
  { json, rest }: GltfFile,
  scene: Scene,
  rootUrl: string,
  confinesLights: boolean,
): Promise<AssetContainer> {
  // Babylon takes a .gltf only as text, and only in plain UTF-8.
  const data = rest ? bytes : `data:${stringifyExactly(json)}`;
  // Instances share one set of lights, wherever they stand.
  const isConfined =
    confinesLights ||
    json.nodes?.some(({ extras }) => readSetting(MANAGER_PROPERTIES.confineLights, extras as Extras));
  const pluginOptions = { gltf: { createInstances: !isConfined } };
  try {
    return await LoadAssetContainerAsync(data, scene, {
      rootUrl,
      pluginOptions,
      pluginExtension: rest ? ".glb" : ".gltf",
    });
  } catch (cause) {
    const detail = ((cause as { innerError?: Error }).innerError ?? (cause as Error)).message;
    throw new Error(`The level could not be loaded: ${detail}`, { cause });
  }
}

async function bytesOf(
  source: LevelSource,
  signal: AbortSignal | undefined,
  onDone: (share: number) => void,
): Promise<Uint8Array> {
  if (typeof source === "string" || source instanceof URL) return download(String(source), signal, onDone);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return new Uint8Array("arrayBuffer" in source ? await source.arrayBuffer() : source);
}

async function download(
  url: string,
  signal: AbortSignal | undefined,
  onDone: (share: number) => void,
): Promise<Uint8Array> {
  const response = await fetch(url, { signal }).catch((cause: Error) => {
    signal?.throwIfAborted();
    throw new Error(`${url} could not be fetched: ${cause.message}`, { cause });
  });
  if (!response.ok || !response.body)
    throw new Error(`${url} could not be fetched: the server answered ${response.status}.`);
  const expected = Number(response.headers.get("content-length"));
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let received = 0;
  const reader = response.body.getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    received += read.value.length;
    // A compressed response is longer than its header says.
    if (expected > 0) onDone(Math.min(received / expected, 1));
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
