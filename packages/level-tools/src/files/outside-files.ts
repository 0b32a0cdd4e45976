import { existsSync } from "node:fs";
import path from "node:path";
import type { LevelJson } from "./json.js";
import { pathOfUri } from "./level-file.js";

/** Changes the relative URIs of a level that was at `origin`, so that they lead to the same files from `file`. */
export function rebaseUris(json: LevelJson, origin: string, file: string): void {
  const uriOf = (target: string): string =>
    path.relative(path.dirname(file), target).split(path.sep).map(encodeURIComponent).join("/");
  for (const item of [...(json.buffers ?? []), ...(json.images ?? [])]) {
    const target = item.uri && pathOfUri(item.uri, origin);
    if (target) item.uri = uriOf(target);
  }
  if (path.relative(path.dirname(origin), path.dirname(file)) === "") return;

  // Extensions name sounds, light profiles and schemas by keys such as `uri` and `schemaUri`.
  const visit = (holder: Record<string, unknown>, isInExtension: boolean): void => {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value === "object" && value !== null && key !== "extras")
        visit(value as Record<string, unknown>, isInExtension || key === "extensions");
      const target =
        isInExtension &&
        typeof value === "string" &&
        /ur[il]$/i.test(key) &&
        value &&
        pathOfUri(value, origin);
      if (target && existsSync(target)) holder[key] = uriOf(target);
    }
  };
  visit(json, false);
}
