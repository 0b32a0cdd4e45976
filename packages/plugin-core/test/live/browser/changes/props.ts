// Changes that bring a hidden mesh, or a new one, into view.
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SolidParticleSystem } from "@babylonjs/core/Particles/solidParticleSystem.js";
import { all, type Change, change, disposing, move, set, type Target, type Undo } from "./change.js";
import { morph, shifted, skin } from "./deform.js";

export function newBox({ scene, prop }: Target, position: Vector3): Mesh {
  const box = CreateBox("late box", { size: 0.5 }, scene);
  return Object.assign(box, { position: position.clone(), material: prop.material });
}

/** Keeps the prop's vertices, and gives the way to put them back. */
function keepVertices(prop: Mesh): Undo {
  const saved = ["position", "normal"].map((kind) => [kind, prop.getVerticesData(kind)!.slice()] as const);
  return () => saved.forEach(([kind, data]) => prop.setVerticesData(kind, data));
}

function clearThinInstances(prop: Mesh): Undo {
  return () => {
    prop.thinInstanceSetBuffer("matrix", null);
    prop.refreshBoundingInfo();
  };
}

export const PROP_CHANGES: Change[] = [
  change("prop: moved", ({ prop, offset }) => move(prop, offset)),
  change("prop: given a new position", ({ prop, inView }) => set(prop, { position: inView.clone() })),
  change("prop: grown through the wall", ({ prop, forward }) =>
    set(prop, { scaling: Vector3.One().add(forward.multiply(forward).scale(12)) }),
  ),
  change("prop: carried by a new parent", ({ scene, prop, offset }) => {
    const parent = new TransformNode("carrier", scene);
    return all(disposing(parent), set(prop, { parent }), move(parent, offset));
  }),
  change("prop: held by the camera", ({ prop, camera }) =>
    set(prop, { parent: camera, position: new Vector3(0.4, -0.4, 1.5) }),
  ),
  change("prop: frozen elsewhere", ({ prop, inView }) => {
    prop.freezeWorldMatrix(Matrix.Translation(inView.x, inView.y, inView.z));
    return () => void prop.unfreezeWorldMatrix();
  }),
  change("prop: moved with doNotSyncBoundingInfo", ({ prop, offset }) =>
    all(set(prop, { doNotSyncBoundingInfo: true, alwaysSelectAsActiveMesh: true }), move(prop, offset)),
  ),
  change("prop: put at infinite distance", ({ prop, forward }) =>
    set(prop, { parent: null, infiniteDistance: true, position: forward.scale(1.5) }),
  ),
  change("prop: vertices replaced", ({ prop, offset }) => {
    const undo = keepVertices(prop);
    prop.setVerticesData("position", shifted(prop, offset));
    return undo;
  }),
  ...[true, false].map((updatesBounds) =>
    change(`prop: vertices updated ${updatesBounds ? "with" : "without"} its bounds`, ({ prop, offset }) => {
      const undo = keepVertices(prop);
      prop.markVerticesDataAsUpdatable("position");
      prop.updateVerticesData("position", shifted(prop, offset), updatesBounds);
      return undo;
    }),
  ),
  change("prop: geometry replaced", ({ prop, offset }) => {
    const before = prop.geometry!;
    const geometry = before.copy("shifted");
    geometry.setVerticesData("position", shifted(prop, offset));
    geometry.applyToMesh(prop);
    return () => before.applyToMesh(prop);
  }),
  change("prop: morphed", ({ prop, offset }) => morph(prop, offset)),
  change("prop: skinned on the GPU", ({ prop, offset }) => skin(prop, offset)),
  change(
    "prop: skinned on the CPU",
    ({ prop, offset }) =>
      all(keepVertices(prop), set(prop, { computeBonesUsingShaders: false }), skin(prop, offset)),
    // Babylon skins it only while its old box is in the frustum, and keeps the vertices of its first skinning.
    { onlyAlone: true },
  ),
  change("prop: a thin instance added", ({ prop, offset }) => {
    prop.thinInstanceAdd([Matrix.Identity(), Matrix.Translation(offset.x, offset.y, offset.z)]);
    return clearThinInstances(prop);
  }),
  change("prop: thin-instance buffer rewritten", ({ prop, offset }) => {
    const buffer = Float32Array.from(Matrix.Identity().m);
    prop.thinInstanceSetBuffer("matrix", buffer, 16, false);
    offset.toArray(buffer, 12);
    prop.thinInstanceBufferUpdated("matrix");
    return clearThinInstances(prop);
  }),
  change("prop: a level of detail that reaches farther", (target) => {
    const level = newBox(target, Vector3.Zero());
    level.setVerticesData("position", shifted(level, target.offset));
    target.prop.addLODLevel(0.01, level);
    return all(disposing(level), () => void target.prop.removeLODLevel(level));
  }),
  change("late: a mesh", (target) => disposing(newBox(target, target.inView))),
  change("late: a child of a hidden prop", (target) =>
    disposing(Object.assign(newBox(target, target.offset), { parent: target.prop })),
  ),
  change("late: a mesh below the wrong room", (target) =>
    disposing(Object.assign(newBox(target, target.inView), { parent: target.prop.parent })),
  ),
  change("late: an instance of a hidden prop", ({ prop, inView }) =>
    disposing(Object.assign(prop.createInstance("late instance"), { position: inView.clone() })),
  ),
  change("late: a clone of a hidden prop", ({ prop, inView }) =>
    disposing(Object.assign(prop.clone("late clone"), { position: inView.clone() })),
  ),
  change("late: solid particles", (target) => {
    const system = new SolidParticleSystem("particles", target.scene);
    const model = newBox(target, Vector3.Zero());
    system.addShape(model, 2);
    model.dispose();
    Object.assign(system.buildMesh(), {
      position: target.prop.position.clone(),
      material: target.prop.material,
    });
    system.particles[1].position.copyFrom(target.offset);
    system.setParticles();
    return disposing(system);
  }),
];
