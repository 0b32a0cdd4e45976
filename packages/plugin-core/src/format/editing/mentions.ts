// Extensions and extras name the parts of a file by index, in ways that only their authors know. This finds all that they may name.
import { SETTING_KEYS } from "../properties.js";
import { kindOfExtension, type ExtensionKind } from "./extensions.js";

/** What may name an item of a file. */
export interface Mention {
  /** The name of an extension, or "extras". */
  readonly source: string;
  readonly kind: ExtensionKind | "extras";
  /** False if only the number fits, and nothing says which list it is of. */
  readonly isCertain: boolean;
}

type Origin = Pick<Mention, "source" | "kind">;

const ANY = "*";
/** The keys of a file that glTF 2.0 defines. Any other is taken for an extension. */
const DEFINED_KEY =
  /^(asset|scenes?|nodes|meshes|accessors|bufferViews|buffers|materials|textures|images|samplers|cameras|skins|animations|extras|extensions(Used|Required)?)$/;
/** Such as `mesh`, `lodMeshes` and `mesh_index`. */
const LIST_KEY =
  /(node|mesh|accessor|buffer_?view|buffer|material|texture|image|sampler|light|camera|skin|scene|animation)(?:e?s)?_?(?:index|indices|ids?)?$/i;
/** Such as `/nodes/3/translation`, or `/nodes/{index}/translation` for a node that is chosen while running. */
const POINTER = /^#?\/(\w+)\/(\d+|\{[^}]*\}|\[[^\]]*\])(?:\/|$)/;

/** The name of the list that a key speaks of. */
function listOfKey(key: string): string | undefined {
  const word = LIST_KEY.exec(key.slice(-32))?.[1].toLowerCase();
  return word && (word === "mesh" ? "meshes" : word.endsWith("view") ? "bufferViews" : `${word}s`);
}

export class Mentions {
  /** By list and index, either of which may be `ANY`; and then by source. */
  private readonly byItem = new Map<string, Map<string, Mention>>();
  private readonly numbers = new Set<number>();

  constructor(json: object) {
    for (const [key, value] of Object.entries(json) as [string, unknown][]) {
      if (DEFINED_KEY.test(key)) this.search({ [key]: value }, key);
      else this.read(value, { source: key, kind: "unknown" });
    }
  }

  of(list: string, index: number): Mention[] {
    // Most files hold a 0 somewhere, and hardly any names a whole buffer without calling it one.
    const keys = [`${list} ${index}`, `${list} ${ANY}`, ...(list === "buffers" ? [] : [`${ANY} ${index}`])];
    return keys.flatMap((key) => [...(this.byItem.get(key)?.values() ?? [])]);
  }

  /** Whether an item must keep its index, though it may be no more than a number in some extras. */
  fixes(list: string, index: number): boolean {
    return this.numbers.has(index) || this.of(list, index).length > 0;
  }

  /** Looks for extensions and extras in what glTF itself defines. `list` is the one that the value is in. */
  private search(value: unknown, list: string): void {
    if (typeof value !== "object" || value === null) return;
    for (const [key, inner] of Object.entries(value) as [string, unknown][]) {
      if (key === "extras") this.read(inner, { source: key, kind: key });
      else if (key !== "extensions") this.search(inner, list);
      else {
        for (const [source, data] of Object.entries(inner ?? {}) as [string, unknown][]) {
          const kind = kindOfExtension(source);
          if (kind === "storage") this.search(data, list);
          else this.read(data, { source, kind }, source === "MSFT_lod" ? list : undefined);
        }
      }
    }
  }

  /** `list` is the one that the key of the value speaks of. */
  private read(value: unknown, origin: Origin, list?: string): void {
    if (typeof value === "string") {
      const pointer = POINTER.exec(value);
      if (pointer) this.add(pointer[1], /^\d/.test(pointer[2]) ? Number(pointer[2]) : ANY, origin, true);
    } else if (typeof value === "number") {
      this.readNumber(value, origin, list);
    } else if (Array.isArray(value)) {
      for (const item of value) this.read(item, origin, list);
    } else if (typeof value === "object" && value !== null) {
      for (const [key, inner] of Object.entries(value) as [string, unknown][]) {
        if (origin.kind === "extras" && SETTING_KEYS.has(key)) continue;
        if (/^\d+$/.test(key)) this.readNumber(Number(key), origin);
        if (key === "extensions" && origin.kind !== "extras") this.search({ extensions: inner }, ANY);
        else this.read(inner, origin, key === "index" ? list : listOfKey(key));
      }
    }
  }

  private readNumber(value: number, origin: Origin, list?: string): void {
    if (!Number.isInteger(value) || value < 0) return;
    const { kind } = origin;
    if (kind === "unknown" || kind === "extras") this.numbers.add(value);
    if (list) this.add(list, value, origin, true);
    // A key can mislead: `colliderMesh` may be a node.
    if (kind === "unknown") this.add(ANY, value, origin, false);
    if (kind === "object" && !list) this.add("nodes", value, origin, false);
  }

  private add(list: string, index: number | typeof ANY, origin: Origin, isCertain: boolean): void {
    const key = `${list} ${index}`;
    if (!this.byItem.has(key)) this.byItem.set(key, new Map());
    const bySource = this.byItem.get(key)!;
    if (!bySource.get(origin.source)?.isCertain) bySource.set(origin.source, { ...origin, isCertain });
  }
}
