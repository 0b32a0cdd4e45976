// Changes in which Babylon draws a mesh by the state of another: its source, or one of its levels of detail.
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { all, type Change, change, disposing, materialOf, set, type Target, type Undo } from "./change.js";
import { newBox } from "./props.js";

const EARLY = { alsoBeforeConversion: true };

/** Has an instance draw a mesh, and hides the mesh itself. */
function drawByInstance(mesh: Mesh): Undo {
  const instance = Object.assign(mesh.createInstance(`${mesh.name} instance`), { parent: mesh.parent });
  return all(disposing(instance), set(mesh, { isVisible: false }));
}

function glowOfInstances(name: string, choose: (layer: GlowLayer, target: Target) => Undo): Change {
  const apply = (target: Target) => {
    const layer = new GlowLayer("glow", target.scene, { mainTextureFixedSize: 32, blurKernelSize: 8 });
    const emissiveColor = Color3.White();
    return all(disposing(layer), set(materialOf(target.prop), { emissiveColor }), choose(layer, target));
  };
  return change(`instances: ${name}`, apply, { ...EARLY, loadsShaders: true });
}

function levelOfDetail(name: string, shape: (level: Mesh, target: Target) => void): Change {
  const apply = (target: Target) => {
    const level = newBox(target, Vector3.Zero());
    shape(level, target);
    target.prop.addLODLevel(0.01, level);
    return all(disposing(level), () => void target.prop.removeLODLevel(level));
  };
  return change(`level of detail: ${name}`, apply, EARLY);
}

export const STAND_IN_CHANGES: Change[] = [
  glowOfInstances("a glow that includes their source", (layer, { prop }) => {
    layer.addIncludedOnlyMesh(prop);
    return drawByInstance(prop);
  }),
  glowOfInstances("a glow that excludes the wall's source", (layer, { walls }) => {
    walls.forEach((wall) => layer.addExcludedMesh(wall));
    return all(...walls.map(drawByInstance));
  }),
  levelOfDetail("a large billboard", (level) => {
    level.billboardMode = Mesh.BILLBOARDMODE_ALL;
    level.scaling.set(1, 1, 14);
  }),
  levelOfDetail("in a later rendering group", (level) => (level.renderingGroupId = 1)),
];
