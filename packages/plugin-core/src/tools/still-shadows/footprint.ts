import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { sourceOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import { isDrawnAnywhere, isReshaped } from "./signatures.js";

/** For the rounding of vertices on the GPU. */
const MARGIN_TEXELS = 2;
/** Edges are cut this near to a lamp, as what is behind it has no place on the map. */
const LEAST_DEPTH = 1e-6;

const box = new Float64Array(6);
/** The x, y and w of each corner of the box, and then of one point on an edge. */
const corners = new Float64Array(27);
const CUT_AT = 24;
/** The least x, y, x + y and x - y, and then the greatest of each. The map runs from -1 to 1. */
const extents = new Float64Array(8);
const FAR_OFF = 2 ** 28;

/** The octagon of a shadow map's texels that a caster may be drawn in. A rectangle would fit a slanting wall badly. */
export class Footprint {
  /** The least x, y, x + y and x - y in texels, and then the greatest of each. */
  readonly limits = new Int32Array(8);

  /** False if the caster's box is not known, so that it may be drawn anywhere. */
  fit(mesh: AbstractMesh, generator: ShadowGenerator, level: Level): boolean {
    const isKnown = findBox(mesh, level) && project(generator);
    const size = generator.mapSize;
    for (let k = 0; k < 8; k++) {
      const axis = k & 3;
      const outward = k < 4 ? -1 : 1;
      const atMiddle = axis === 3 ? 0 : axis === 2 ? size : size / 2;
      const place = isKnown
        ? atMiddle + (extents[k] * size) / 2 + outward * MARGIN_TEXELS
        : outward * FAR_OFF;
      this.limits[k] = Math.round(
        Math.min(Math.max(place, axis < 2 ? 0 : -FAR_OFF), axis < 2 ? size : FAR_OFF),
      );
    }
    return isKnown;
  }
}

function findBox(mesh: AbstractMesh, { tracker, world }: Level): boolean {
  const source = sourceOf(mesh);
  if (isReshaped(source) || source.hasThinInstances) {
    // Only a mesh that roams has its box measured on every frame.
    const mode = tracker.modeOf(mesh);
    const object = tracker.slots.objectOf(mesh);
    if ((mode !== "roaming" && mode !== "dynamic") || object < 0 || tracker.unmanaged.has(mesh)) return false;
    world.getBoundsOf(object, box);
    return !isDrawnAnywhere(source);
  }
  const { minimum: min, maximum: max } = source.geometry!.extend;
  const { m } = mesh.getWorldMatrix();
  for (let k = 0; k < 3; k++) {
    const centre = (min.x + max.x) * m[k] + (min.y + max.y) * m[4 + k] + (min.z + max.z) * m[8 + k];
    const extent =
      Math.abs((max.x - min.x) * m[k]) +
      Math.abs((max.y - min.y) * m[4 + k]) +
      Math.abs((max.z - min.z) * m[8 + k]);
    box[k] = m[12 + k] + (centre - extent) / 2;
    box[k + 3] = m[12 + k] + (centre + extent) / 2;
  }
  return true;
}

/** Sets `extents` from `box`; false if that holds no numbers. */
function project(generator: ShadowGenerator): boolean {
  const { m } = generator.getTransformMatrix();
  for (let k = 0; k < 6; k++) box[k] += Math.abs(generator.normalBias) * (k < 3 ? -1 : 1);
  for (let k = 0; k < 8; k++) extents[k] = k < 4 ? Infinity : -Infinity;
  for (let corner = 0; corner < 8; corner++) {
    const at = corner * 3;
    for (let k = 0; k < 3; k++) {
      const column = k < 2 ? k : 3;
      corners[at + k] = m[12 + column];
      for (let axis = 0; axis < 3; axis++)
        corners[at + k] += box[axis + 3 * ((corner >> axis) & 1)] * m[axis * 4 + column];
      if (!Number.isFinite(corners[at + k])) return false;
    }
    const isAhead = corners[at + 2] > LEAST_DEPTH;
    if (isAhead) include(at);
    for (let bit = 1; bit <= corner; bit *= 2) {
      const other = (corner ^ bit) * 3;
      if (other > at || corners[other + 2] > LEAST_DEPTH === isAhead) continue;
      const share = (LEAST_DEPTH - corners[at + 2]) / (corners[other + 2] - corners[at + 2]);
      for (let k = 0; k < 2; k++)
        corners[CUT_AT + k] = corners[at + k] + share * (corners[other + k] - corners[at + k]);
      corners[CUT_AT + 2] = LEAST_DEPTH;
      include(CUT_AT);
    }
  }
  return true;
}

function include(at: number): void {
  const x = corners[at] / corners[at + 2];
  const y = corners[at + 1] / corners[at + 2];
  for (let k = 0; k < 4; k++) {
    const along = k === 0 ? x : k === 1 ? y : k === 2 ? x + y : x - y;
    extents[k] = Math.min(extents[k], along);
    extents[k + 4] = Math.max(extents[k + 4], along);
  }
}
