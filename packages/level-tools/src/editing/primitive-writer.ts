import draco, { type EncoderModule } from "draco3dgltf";
import { DRACO, requireExtension, type Accessor, type Primitive } from "../files/json.js";
import { encodeDraco } from "./draco.js";
import {
  boundsOf,
  bytesOf,
  precisionOf,
  vertexCountOf,
  widthOf,
  type Attribute,
  type Bounds,
  type Geometry,
} from "./geometry.js";
import type { LevelEditor } from "./level-editor.js";
import { roundForMeshopt } from "./meshopt.js";

const [UNSIGNED_SHORT, UNSIGNED_INT] = [5123, 5125];
const [ARRAY_BUFFER, ELEMENT_ARRAY_BUFFER] = [34962, 34963];
/** What is said of where an accessor's values are, or of what they were. */
const OLD_DATA = {
  bufferView: undefined,
  byteOffset: undefined,
  sparse: undefined,
  min: undefined,
  max: undefined,
};

/** How a primitive's data is stored. */
export interface Storage {
  /** The name of the extension that compresses it, or null. */
  readonly compression: string | null;
  /** Lets meshopt round floats too, as Draco always does. Primitives that share this box get one grid, and so still meet. */
  readonly roundWithin?: Bounds;
}

type Data = Pick<Primitive, "attributes" | "indices" | "extensions">;

let encoder: Promise<EncoderModule> | undefined;

/** A primitive like `model`, but with these triangles. */
export async function writePrimitive(
  editor: LevelEditor,
  model: Primitive,
  geometry: Geometry,
  storage: Storage,
): Promise<Primitive> {
  const isDraco = storage.compression === DRACO;
  const { extensions: added, ...data } =
    (isDraco ? await writeDraco(editor, geometry, storage) : null) ??
    writeViews(editor, geometry, isDraco ? { compression: null } : storage);
  const kept = Object.entries(model.extensions ?? {}).filter(([name]) => name !== DRACO);
  const extensions = { ...Object.fromEntries(kept), ...added };
  return {
    ...model,
    ...data,
    // The default mode is a list of triangles.
    mode: undefined,
    extensions: Object.keys(extensions).length > 0 ? extensions : undefined,
  };
}

async function writeDraco(
  editor: LevelEditor,
  geometry: Geometry,
  { roundWithin }: Storage,
): Promise<Data | null> {
  const volume = roundWithin ?? boundsOf([geometry.attributes.get("POSITION")!]);
  const mesh = encodeDraco(await (encoder ??= draco.createEncoderModule()), geometry, volume);
  if (!mesh) return null;
  requireExtension(editor.json, DRACO);
  const attributes = [...geometry.attributes].map(
    ([name, attribute]) =>
      [name, addAttribute(editor, name, attribute, { count: mesh.vertexCount })] as const,
  );
  return {
    attributes: Object.fromEntries(attributes),
    indices: addIndices(editor, geometry, mesh.vertexCount, { count: mesh.cornerCount }),
    extensions: { [DRACO]: { bufferView: editor.addView(mesh.bytes), attributes: mesh.ids } },
  };
}

function writeViews(editor: LevelEditor, geometry: Geometry, { compression, roundWithin }: Storage): Data {
  const count = vertexCountOf(geometry);
  const addView = (bytes: Uint8Array, byteStride: number, mode: string, filter?: string): number =>
    editor.addView(
      bytes,
      mode === "ATTRIBUTES" ? { target: ARRAY_BUFFER, byteStride } : { target: ELEMENT_ARRAY_BUFFER },
      compression ? { extension: compression, byteStride, mode, filter, isExact: !roundWithin } : undefined,
    );
  const attributes = [...geometry.attributes].map(([name, attribute]) => {
    const bits = compression && roundWithin && precisionOf(name, attribute);
    const { rounded = attribute, filtered } = bits
      ? roundForMeshopt(attribute, name === "POSITION" ? roundWithin : boundsOf([attribute]), bits)
      : {};
    const bytes = filtered ?? alignElements(attribute);
    const bufferView = addView(bytes, bytes.length / count, "ATTRIBUTES", filtered && "EXPONENTIAL");
    return [name, addAttribute(editor, name, rounded, { count, bufferView })] as const;
  });
  const corners = isShort(count) ? Uint16Array.from(geometry.corners) : Uint32Array.from(geometry.corners);
  const bufferView = addView(bytesOf(corners), corners.BYTES_PER_ELEMENT, "TRIANGLES");
  return {
    attributes: Object.fromEntries(attributes),
    indices: addIndices(editor, geometry, count, { count: corners.length, bufferView }),
  };
}

/** Each element starts at a multiple of four bytes, as glTF asks of vertices. */
function alignElements(attribute: Attribute): Uint8Array {
  const tight = bytesOf(attribute.values);
  const size = widthOf(attribute) * attribute.values.BYTES_PER_ELEMENT;
  const stride = Math.ceil(size / 4) * 4;
  if (stride === size) return tight;
  const bytes = new Uint8Array((tight.length / size) * stride);
  tight.forEach((byte, i) => (bytes[Math.floor(i / size) * stride + (i % size)] = byte));
  return bytes;
}

/** The greatest index of a type may not be used. */
function isShort(vertexCount: number): boolean {
  return vertexCount <= 0xffff;
}

type Place = Pick<Accessor, "count" | "bufferView">;

function addAttribute({ json }: LevelEditor, name: string, attribute: Attribute, place: Place): number {
  const bounds = name === "POSITION" && boundsOf([attribute]);
  return json.accessors!.push({ ...attribute.accessor, ...OLD_DATA, ...bounds, ...place }) - 1;
}

function addIndices(
  { json }: LevelEditor,
  { indexAccessor }: Geometry,
  vertexCount: number,
  place: Place,
): number {
  const componentType = isShort(vertexCount) ? UNSIGNED_SHORT : UNSIGNED_INT;
  return json.accessors!.push({ ...indexAccessor, ...OLD_DATA, type: "SCALAR", componentType, ...place }) - 1;
}
