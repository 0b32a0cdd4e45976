// The format of baked occluders: unsigned LEB128 integers, in base64. docs/occluders.md lists them.
import { hashOf } from "../util/hash.js";
import { allUsable } from "../geometry/vector.js";

/** The joined faces of one geometry. */
export interface BakedShape {
  /** Of the vertices and indices that it was made from. */
  readonly hash: number;
  /** Each as that geometry's vertices, wound as its triangles are. */
  readonly faces: readonly (readonly number[])[];
  /** The box around the faces that were dropped; null if none was. */
  readonly rest: readonly number[] | null;
}

/** The shape of each source mesh, by the key of that mesh. */
export type BakedOccluders = ReadonlyMap<number, BakedShape>;

const VERSION = 1;
/** Numbers written or read between chances to pause. */
const BATCH = 2048;

export function bitsOf(floats: ArrayLike<number>): Uint32Array {
  return new Uint32Array(new Float32Array(floats).buffer);
}

/** It yields 1, as it is the last step of a bake. */
export function* writeBakedOccluders(baked: BakedOccluders): Generator<number, string> {
  const shapes = new Map([...new Set(baked.values())].map((shape, index) => [shape, index]));
  const words = [VERSION, shapes.size];
  for (const { hash, faces, rest } of shapes.keys()) {
    words.push(hash, rest ? 6 : 0, ...bitsOf(rest ?? []), faces.length);
    for (const face of faces) words.push(face.length, ...face);
    yield 1;
  }
  words.push(baked.size);
  for (const [key, shape] of baked) words.push(key, shapes.get(shape)!);
  words.push(hashOf(words));
  let text = "";
  for (let start = 0; start < words.length; start += BATCH) {
    const bytes: number[] = [];
    for (let word of words.slice(start, start + BATCH)) {
      for (; word > 127; word >>>= 7) bytes.push((word & 127) | 128);
      bytes.push(word);
    }
    text += String.fromCharCode(...bytes);
    yield 1;
  }
  return btoa(text);
}

/** Throws an error whose message ends the sentence "The data …". */
export function* readBakedOccluders(text: string): Generator<number, BakedOccluders> {
  const words = yield* wordsOf(text);
  const checksum = words.pop();
  if (words.length === 0 || checksum !== hashOf(words)) throw new Error("is damaged");
  let at = 0;
  const next = (limit = 2 ** 32): number => {
    if (!(words[at] < limit)) throw new Error("is damaged");
    return words[at++];
  };
  const list = <T>(read: () => T): T[] => {
    const items: T[] = [];
    for (let left = next(words.length - at); left > 0; left--) items.push(read());
    return items;
  };
  if (next() !== VERSION) throw new Error("was baked by a later release");
  const shapes: BakedShape[] = [];
  for (let left = next(words.length - at); left > 0; left--) {
    const hash = next();
    const rest = Array.from(new Float32Array(Uint32Array.from(list(() => next())).buffer));
    const isBox = rest.length === 6 && allUsable(rest) && [0, 1, 2].every((k) => rest[k] <= rest[k + 3]);
    const faces = list(() => list(() => next()));
    const hasFaces = faces.length > 0 && faces.every((face) => face.length >= 3);
    if (!hasFaces || (rest.length > 0 && !isBox)) throw new Error("is damaged");
    shapes.push({ hash, rest: isBox ? rest : null, faces });
    yield 0;
  }
  return new Map(list(() => [next(), shapes[next(shapes.length)]] as const));
}

function* wordsOf(text: string): Generator<number, number[]> {
  let bytes: string;
  try {
    bytes = atob(text);
  } catch {
    return [];
  }
  const words: number[] = [];
  for (let i = 0, word = 0, shift = 0; i < bytes.length; i++) {
    word |= (bytes.charCodeAt(i) & 127) << shift;
    shift += 7;
    if (bytes.charCodeAt(i) > 127) continue;
    words.push(word >>> 0);
    word = shift = 0;
    if (words.length % BATCH === 0) yield 0;
  }
  return words;
}
