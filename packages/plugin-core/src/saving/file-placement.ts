// Writes the transforms of a file's nodes.
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { GltfJson, GltfNode } from "../format/gltf-file.js";

/** What a file's animations change of a node, such as "rotation" or "weights". */
export function animatedPartsOf({ animations = [] }: GltfJson, index: number): string[] {
  // KHR_animation_pointer names its node in a path.
  const pointer = new RegExp(`"/nodes/${index}/(\\w+)`);
  const partOf = (target: { node?: number; path?: string }): string | undefined =>
    target.node === index ? target.path : pointer.exec(JSON.stringify(target))?.[1];
  return animations.flatMap(({ channels }) => channels.flatMap(({ target }) => partOf(target) ?? []));
}

/** Gives a node of the file another transform, unless an animation moves it. Its levels of detail go with it. */
export function placeInFile(json: GltfJson, index: number, matrix: number[]): void {
  const target = json.nodes![index];
  const before = matrixOf(target);
  placeUnlessAnimated(json, index, matrix);
  // They are not its children: each takes its place below the same parent.
  const { MSFT_lod: levels } = (target.extensions ?? {}) as { MSFT_lod?: { ids?: number[] } };
  for (const id of new Set(levels?.ids)) {
    if (!json.nodes![id]) continue;
    const placed = matrixOf(json.nodes![id]).multiply(Matrix.Invert(before)).multiply(matrixOf(target));
    placeUnlessAnimated(json, id, Array.from(placed.m));
  }
}

function matrixOf({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: GltfNode): Matrix {
  return matrix
    ? Matrix.FromArray(matrix)
    : Matrix.Compose(
        Vector3.FromArray(scale),
        Quaternion.FromArray(rotation),
        Vector3.FromArray(translation),
      );
}

function placeUnlessAnimated(json: GltfJson, index: number, matrix: number[]): void {
  const animated = animatedPartsOf(json, index);
  if (animated.some((part) => /^(translation|rotation|scale|matrix)$/.test(part))) return;
  const target = json.nodes![index];
  setMatrix(target, matrix);
  // glTF allows no matrix on a node that is animated in any way.
  if (animated.length > 0) takeMatrixApart(target);
}

export function setMatrix(target: GltfNode, matrix: number[]): void {
  for (const key of ["translation", "rotation", "scale", "matrix"] as const) delete target[key];
  // Rounding aside, most new nodes sit at their parent's origin, and glTF wants no matrix then.
  if (matrix.some((value, i) => Math.abs(value - (i % 5 === 0 ? 1 : 0)) > 1e-9))
    target.matrix = [...matrix.slice(0, 15), 1];
}

function takeMatrixApart(target: GltfNode): void {
  if (!target.matrix) return;
  const [scale, rotation, translation] = [new Vector3(), new Quaternion(), new Vector3()];
  Matrix.FromArray(target.matrix).decompose(scale, rotation, translation);
  delete target.matrix;
  target.translation = translation.asArray();
  target.rotation = rotation.normalize().asArray();
  target.scale = scale.asArray();
}
