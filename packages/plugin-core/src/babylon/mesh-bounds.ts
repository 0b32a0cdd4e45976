import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { boxDiagonal, clearBox, copyBox, encloseBox, enclosePoint, transformBox } from "../geometry/box.js";
import { compose } from "../geometry/matrix.js";
import { allUsable } from "../geometry/vector.js";
import { localBoxOf, thinMatricesOf } from "./babylon-internals.js";
import { hasUnknownShader } from "./material-facts.js";
import { plainValuesOf } from "./mesh-geometry.js";
import { sourceOf, worldMatrixOf } from "./nodes.js";

const matrix = new Float64Array(16);
const local = new Float64Array(6);
const part = new Float64Array(6);
const morphReach = new Float64Array(6);
const ofCopy = new Float64Array(6);

/** What Babylon's own box leaves out for a mesh whose vertices move. */
interface Deformation {
  /** Per morph target, the box around how it moves the vertices. */
  readonly morphBoxes: Float64Array;
  /** Per bone, the box around the vertices that it moves. */
  readonly boneBoxes: Float64Array;
  /** The buffers and arrays that they were worked out from. */
  readonly inputs: readonly unknown[];
}

const deformations = new WeakMap<Mesh, Deformation>();

/**
 * Writes a box in the world around all that a mesh draws just now; false if its numbers are not usable.
 * Without `posed`, a skeleton is left out, so that it need not be worked out.
 */
export function measureMesh(mesh: AbstractMesh, out: Float64Array, posed = true): boolean {
  const source = sourceOf(mesh);
  let turns = mesh.billboardMode !== 0;
  writeLocalBox(mesh, local);
  if (source.hasLODLevels) {
    const levels = source.getLODLevels();
    for (let i = 0; i < levels.length; i++) {
      const level = levels[i].mesh;
      if (!level) continue;
      writeLocalBox(level, part);
      if (level.billboardMode !== 0) {
        coverBillboardLevel(level, part);
        turns = true;
      }
      encloseBox(local, 0, part, 0);
    }
  }
  if (posed && (source.morphTargetManager || source.skeleton)) deform(source, local);
  if (source.renderOutline)
    for (let k = 0; k < 6; k++) local[k] += Math.abs(source.outlineWidth) * (k < 3 ? -1 : 1);
  if (source.hasThinInstances) coverCopies(source, local);
  transformBox(local, 0, worldMatrixOf(mesh, matrix), out);
  if (turns) coverEveryTurn(out);
  return allUsable(out) && out[0] <= out[3];
}

/** The box in the world of each thin instance of a mesh. */
export function boxesOfCopies(mesh: Mesh): Float64Array[] {
  const [world, matrices] = [worldMatrixOf(mesh), thinMatricesOf(mesh)];
  writeLocalBox(mesh, ofCopy);
  return Array.from({ length: mesh.thinInstanceCount }, (_, copy) => {
    const box = new Float64Array(6);
    transformBox(
      ofCopy,
      0,
      compose(Float64Array.from(matrices.subarray(copy * 16, copy * 16 + 16)), world, matrix),
      box,
    );
    return box;
  });
}

/** Whether a mesh may draw outside its triangles: it has an outline, or the app has made its box larger for a shader. */
export function exceedsItsTriangles(mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  if (source.renderOutline || source.hasLODLevels) return true;
  if (!source.geometry?.extend || !hasUnknownShader(mesh.material)) return false;
  const { minimum, maximum } = source.geometry.extend;
  return boxDiagonal(writeLocalBox(mesh, part), 0) > 1.001 * Vector3.Distance(minimum, maximum);
}

/** The box of one copy. The mesh's own box may be stale, or made larger by the app, so the geometry counts too. */
function writeLocalBox(mesh: AbstractMesh, out: Float64Array): Float64Array {
  const source = sourceOf(mesh);
  const extend = source.geometry?.extend;
  clearBox(out, 0);
  if (extend) encloseExtents(out, extend);
  const positions = source.geometry?.getVertexBuffers()?.position;
  const values = positions?.isUpdatable() ? plainValuesOf(positions) : null;
  for (let i = 0; values && i < values.length; i++) {
    out[i % 3] = Math.min(out[i % 3], values[i]);
    out[(i % 3) + 3] = Math.max(out[(i % 3) + 3], values[i]);
  }
  // With thin instances, Babylon's box is around all the copies.
  if (!extend || !source.hasThinInstances) encloseExtents(out, localBoxOf(mesh));
  else if (source.rawBoundingInfo && hasUnknownShader(mesh.material))
    encloseExtents(out, source.rawBoundingInfo);
  return out;
}

function encloseExtents(
  box: Float64Array,
  { minimum, maximum }: { minimum: Vector3; maximum: Vector3 },
): void {
  box[0] = Math.min(box[0], minimum.x);
  box[1] = Math.min(box[1], minimum.y);
  box[2] = Math.min(box[2], minimum.z);
  box[3] = Math.max(box[3], maximum.x);
  box[4] = Math.max(box[4], maximum.y);
  box[5] = Math.max(box[5], maximum.z);
}

/** Babylon does not update its box when the matrices change, nor at all with `doNotSyncBoundingInfo`. */
function coverCopies(source: Mesh, box: Float64Array): void {
  const matrices = thinMatricesOf(source);
  copyBox(box, 0, ofCopy, 0);
  clearBox(box, 0);
  for (let at = 0; matrices && at < source.thinInstanceCount * 16; at += 16) {
    for (let i = 0; i < 16; i++) matrix[i] = matrices[at + i];
    transformBox(ofCopy, 0, matrix, part);
    encloseBox(box, 0, part, 0);
  }
  if (hasUnknownShader(source.material)) encloseExtents(box, localBoxOf(source));
}

/** Unlike other levels of detail, a billboard keeps its own scale and position, as a child of the mesh would. */
function coverBillboardLevel({ position: { x, y, z }, scaling }: Mesh, box: Float64Array): void {
  const shift = Math.sqrt(x * x + y * y + z * z);
  for (let k = 0; k < 3; k++) {
    const scale = Math.abs(k === 0 ? scaling.x : k === 1 ? scaling.y : scaling.z);
    box[k + 3] = Math.max(-box[k], box[k + 3]) * scale + shift;
    box[k] = -box[k + 3];
  }
}

/** A billboard turns to each camera, so it gets the box of a sphere around its origin. */
function coverEveryTurn(out: Float64Array): void {
  let radius = 0;
  for (let axis = 0; axis < 3; axis++) {
    const m = axis * 4;
    const stretch = matrix[m] * matrix[m] + matrix[m + 1] * matrix[m + 1] + matrix[m + 2] * matrix[m + 2];
    radius += stretch * Math.max(local[axis] * local[axis], local[axis + 3] * local[axis + 3]);
  }
  radius = Math.sqrt(radius);
  for (let k = 0; k < 3; k++) {
    out[k] = Math.min(out[k], matrix[12 + k] - radius);
    out[k + 3] = Math.max(out[k + 3], matrix[12 + k] + radius);
  }
}

/** A skinned vertex is a blend of its bones' transforms of it, so it lies in the box around all of those. */
function deform(source: Mesh, box: Float64Array): void {
  const { morphBoxes, boneBoxes, inputs } = deformationOf(source);
  const { skeleton, morphTargetManager } = source;
  for (let k = 0; k < 6; k++) morphReach[k] = 0;
  for (let at = 0; at < morphBoxes.length; at += 6) {
    const { influence } = morphTargetManager!.getTarget(at / 6);
    for (let k = 0; k < 6; k++) morphReach[influence < 0 ? (k + 3) % 6 : k] += morphBoxes[at + k] * influence;
  }
  // With no vertex data left to measure, the box of the rest pose is all that there is, for Babylon too.
  if (!skeleton || !source.useBones || inputs.length === 0) {
    for (let k = 0; k < 6; k++) box[k] += morphReach[k];
    return;
  }
  skeleton.prepare();
  const bones = skeleton.getTransformMatrices(source);
  clearBox(box, 0);
  for (let at = 0; at < boneBoxes.length; at += 6) {
    if (boneBoxes[at] > boneBoxes[at + 3]) continue;
    for (let k = 0; k < 6; k++) part[k] = boneBoxes[at + k] + morphReach[k];
    for (let i = 0; i < 16; i++) matrix[i] = bones[(at / 6) * 16 + i];
    transformBox(part, 0, matrix, part);
    encloseBox(box, 0, part, 0);
  }
}

function deformationOf(source: Mesh): Deformation {
  const targetCount = source.morphTargetManager?.numTargets ?? 0;
  const boneCount = source.skeleton?.bones.length ?? 0;
  const known = deformations.get(source);
  let isCurrent = known?.morphBoxes.length === targetCount * 6 && known.boneBoxes.length === boneCount * 6;
  for (let i = 0; isCurrent && i < known!.inputs.length; i++)
    isCurrent = known!.inputs[i] === deformationInput(source, i);
  if (isCurrent) return known!;

  const positions = new Float64Array(source.getVerticesData("position") ?? []);
  const made = {
    morphBoxes: morphBoxesOf(source, positions),
    boneBoxes: boneBoxesOf(source, positions),
    inputs: Array.from({ length: positions.length > 0 ? SKIN_KINDS.length + targetCount : 0 }, (_, i) =>
      deformationInput(source, i),
    ),
  };
  if (positions.length > 0) deformations.set(source, made);
  return made;
}

const SKIN_KINDS = ["position", "matricesIndices", "matricesWeights"];

function deformationInput(source: Mesh, index: number): unknown {
  if (index < SKIN_KINDS.length) return source.getVertexBuffer(SKIN_KINDS[index]);
  return source.morphTargetManager!.getTarget(index - SKIN_KINDS.length).getPositions();
}

function morphBoxesOf({ morphTargetManager: morphs }: Mesh, positions: Float64Array): Float64Array {
  const boxes = new Float64Array((morphs?.numTargets ?? 0) * 6);
  for (let target = 0; target * 6 < boxes.length; target++) {
    const moved = morphs!.getTarget(target).getPositions() ?? [];
    const shifts = positions.map((value, i) => (moved[i] ?? value) - value);
    for (let at = 0; at < shifts.length; at += 3) enclosePoint(boxes, target * 6, shifts, at);
  }
  return boxes;
}

function boneBoxesOf(source: Mesh, positions: Float64Array): Float64Array {
  const boxes = new Float64Array((source.skeleton?.bones.length ?? 0) * 6);
  for (let at = 0; at < boxes.length; at += 6) clearBox(boxes, at);
  for (const extra of ["", "Extra"]) {
    const bones = source.getVerticesData(`matricesIndices${extra}`) ?? [];
    const weights = source.getVerticesData(`matricesWeights${extra}`) ?? [];
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] > 0) enclosePoint(boxes, bones[i] * 6, positions, (i >> 2) * 3);
    }
  }
  return boxes;
}
