import { MergeGroup } from "@babylon-portals/core";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { expect, test } from "@jest/globals";
import { Random, seeds } from "../support/random.js";
import { createScene, HANDEDNESSES } from "../support/scenes.js";
import { drawnTriangles, unmatched } from "./drawn-triangles.js";

function randomGroup(seed: number) {
  const random = new Random(seed);
  const scene = createScene(HANDEDNESSES[seed % 2]);
  scene.getEngine().getCaps().instancedArrays = true;
  const vector = (of: () => number) => new Vector3(of(), of(), of());
  const scatter = <T extends TransformNode>(node: T): T => {
    node.position = vector(() => random.between(-8, 8));
    node.rotation = vector(() => random.between(0, 6));
    node.scaling = vector(() => random.pick([1, 1, -1]) * random.between(0.5, 2));
    return node;
  };
  const paints = ["red", "green", "blue"].map((name) => new StandardMaterial(name, scene));
  const twoTone = Object.assign(new MultiMaterial("two-tone", scene), { subMaterials: paints.slice(0, 2) });
  const root = scatter(new TransformNode("group", scene));
  const parents = [root];
  const originals: Mesh[] = [];
  for (let i = 0; i < 30; i++) {
    const kind =
      originals.length === 0 ? "plain" : random.pick(["plain", "two-tone", "instance", "clone", "thin"]);
    const mesh =
      kind === "instance"
        ? random.pick(originals).createInstance(`${kind} ${i}`)
        : kind === "clone"
          ? random.pick(originals).clone(`${kind} ${i}`, null, true)
          : Object.assign(CreateBox(`${kind} ${i}`, { width: 1 + i / 10 }, scene), {
              material: random.pick(paints),
            });
    if (kind === "two-tone") {
      mesh.material = twoTone;
      mesh.subMeshes = [];
      for (const half of [0, 1]) SubMesh.CreateFromIndices(half, half * 18, 18, mesh);
    }
    for (let copy = 0; kind === "thin" && copy < 3; copy++) {
      const { scaling, rotation, position } = scatter({});
      mesh.thinInstanceAdd(Matrix.Compose(scaling, Quaternion.FromEulerVector(rotation), position));
    }
    if (kind === "plain" || kind === "two-tone") originals.push(mesh);
    scatter(mesh).parent = random.pick(parents);
    if (mesh.parent === root && random.chance(0.2)) parents.push(mesh);
  }
  const options = {
    groupSize: random.pick([0, 2, 5]),
    splitsHorizontal: random.pick([1, 2, 3]),
    splitsVertical: random.pick([1, 2]),
    minSplitTriangles: random.pick([0, 40]),
    cleanMeshes: random.chance(0.5),
  };
  return { scene, root, options };
}

test.each(seeds(Number(process.env.SEEDS ?? 12)))(
  "seed %i keeps every triangle and its material through merging, moving, undoing and freeing",
  (seed) => {
    const { scene, root, options } = randomGroup(seed);
    const before = drawnTriangles(scene);
    const group = new MergeGroup(root, options);
    const preview = group.preview();
    const merge = group.merge();
    expect(merge.sources.length).toBeGreaterThan(24);
    expect([merge.before, merge.after]).toEqual([preview.before, preview.after]);
    expect(unmatched(before, drawnTriangles(scene))).toEqual([]);

    root.position.x += 3;
    const moved = drawnTriangles(scene);
    merge.undo();
    expect(merge.meshes.filter((mesh) => !mesh.isDisposed())).toEqual([]);
    expect(unmatched(moved, drawnTriangles(scene))).toEqual([]);
    expect(unmatched(before, moved)).toHaveLength(2 * before.length);

    group.merge().freeSources();
    expect(unmatched(moved, drawnTriangles(scene))).toEqual([]);
  },
);
