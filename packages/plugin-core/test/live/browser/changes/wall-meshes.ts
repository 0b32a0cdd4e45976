// Changes to the mesh of a wall, after which it may no longer hide the next room.
import { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { all, type Change, disposing, move, set, setWrites, type Undo, wallChange } from "./change.js";
import { morph, shifted, skin } from "./deform.js";

/** Far enough to take a wall out of the building. */
const AWAY = new Vector3(0, -20, 0);

function replaceIndices(wall: Mesh, edit: (indices: number[]) => number[]): Undo {
  const before = Array.from(wall.getIndices()!);
  wall.setIndices(edit([...before]));
  return () => void wall.setIndices(before);
}

export const WALL_MESH_CHANGES: Change[] = [
  wallChange("hidden", (wall) => set(wall, { isVisible: false }), { alsoBeforeConversion: true }),
  wallChange("disabled", (wall) => {
    wall.setEnabled(false);
    return () => wall.setEnabled(true);
  }),
  wallChange("disposed", (wall) => {
    const { name, parent, material } = wall;
    const geometry = wall.geometry!.copy(name);
    wall.dispose();
    return () =>
      geometry.applyToMesh(Object.assign(new Mesh(name, geometry.getScene()), { parent, material }));
  }),
  wallChange("removed from the scene", (wall, { scene }) => {
    scene.removeMesh(wall);
    return () => scene.addMesh(wall);
  }),
  wallChange("faded", (wall) => set(wall, { visibility: 0.4 }), { alsoBeforeConversion: true }),
  wallChange("faded to nothing", (wall) => set(wall, { visibility: 0 })),
  wallChange("moved", (wall) => move(wall, AWAY)),
  wallChange("slid a little", (wall, { forward }) =>
    move(wall, new Vector3(forward.z, forward.x, forward.y).scale(0.6)),
  ),
  wallChange("turned", (wall) => set(wall.rotation, { x: 0.4, y: 0.5 })),
  wallChange("shrunk", (wall) => set(wall.scaling, { x: 0.5, y: 0.5, z: 0.5 })),
  wallChange("scaled to zero", (wall) => set(wall.scaling, { y: 0 })),
  wallChange("given a pivot matrix", (wall) => {
    const before = wall.getPivotMatrix().clone();
    wall.setPreTransformMatrix(before.clone().setTranslation(AWAY));
    return () => void wall.setPreTransformMatrix(before);
  }),
  wallChange("frozen elsewhere", (wall) => {
    wall.freezeWorldMatrix(wall.getWorldMatrix().clone().setTranslation(AWAY));
    return () => void wall.unfreezeWorldMatrix();
  }),
  wallChange("given a parent elsewhere", (wall, { scene }) => {
    const parent = new TransformNode("carrier", scene);
    parent.position.copyFrom(AWAY);
    return all(disposing(parent), set(wall, { parent }));
  }),
  wallChange("given a disabled parent", (wall, { scene }) => {
    const parent = new TransformNode("switch", scene);
    parent.setEnabled(false);
    return all(disposing(parent), set(wall, { parent }));
  }),
  wallChange("made a billboard", (wall) => set(wall, { billboardMode: Mesh.BILLBOARDMODE_ALL })),
  wallChange("put at infinite distance", (wall) => set(wall, { parent: null, infiniteDistance: true })),
  wallChange("off the camera's layers", (wall) => set(wall, { layerMask: 0x10000000 })),
  wallChange("in a later rendering group", (wall) => set(wall, { renderingGroupId: 1 }), {
    mayNotShow: true,
  }),
  wallChange("drawn as lines", (wall) =>
    set(wall, { overrideRenderingFillMode: Material.WireFrameFillMode }),
  ),
  wallChange("side orientation reversed", (wall) => set(wall, { sideOrientation: 1 - wall.sideOrientation })),
  wallChange("all writes off in a render hook", (wall, { scene }) => {
    const engine = scene.getEngine();
    const observers = [
      wall.onBeforeDrawObservable.add(() => setWrites(engine, false)),
      wall.onAfterRenderObservable.add(() => setWrites(engine, true)),
    ];
    return () => observers.forEach((observer) => observer.remove());
  }),
  wallChange("depth writes off in a render hook", (wall, { scene }) => {
    const engine = scene.getEngine();
    const observers = [
      wall.onBeforeRenderObservable.add(() => engine.setDepthWrite(false)),
      wall.onAfterRenderObservable.add(() => engine.setDepthWrite(true)),
    ];
    return () => observers.forEach((observer) => observer.remove());
  }),
  wallChange("vertex alpha", (wall) => {
    wall.setVerticesData("color", new Float32Array(4 * wall.getTotalVertices()).fill(0.5));
    return all(() => wall.removeVerticesData("color"), set(wall, { hasVertexAlpha: true }));
  }),
  wallChange("an empty level of detail", (wall) => {
    wall.addLODLevel(0.01, null);
    return () => void wall.removeLODLevel(null);
  }),
  wallChange("most triangles removed", (wall) => replaceIndices(wall, (indices) => indices.slice(0, 3))),
  wallChange("indices collapsed", (wall) => replaceIndices(wall, (indices) => indices.fill(0))),
  wallChange("faces flipped", (wall) => replaceIndices(wall, (indices) => indices.reverse())),
  wallChange("sub-mesh shortened", (wall) => set(wall.subMeshes[0], { indexCount: 3 })),
  wallChange("vertices replaced", (wall) => {
    const before = wall.getVerticesData("position")!.slice();
    wall.setVerticesData("position", shifted(wall, AWAY));
    return () => void wall.setVerticesData("position", before);
  }),
  wallChange("vertices updated", (wall) => {
    const before = wall.getVerticesData("position")!.slice();
    wall.markVerticesDataAsUpdatable("position");
    wall.updateVerticesData("position", shifted(wall, AWAY));
    return () => void wall.updateVerticesData("position", before);
  }),
  wallChange("made a thin instance elsewhere", (wall) => {
    wall.thinInstanceAdd(wall.getWorldMatrix().clone().setTranslation(AWAY));
    return () => {
      wall.thinInstanceSetBuffer("matrix", null);
      wall.refreshBoundingInfo();
    };
  }),
  wallChange("morphed away", (wall) => morph(wall, AWAY)),
  wallChange("skinned away", (wall) => skin(wall, AWAY)),
];
