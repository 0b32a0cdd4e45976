import type { Animation } from "@babylonjs/core/Animations/animation.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { sourceOf } from "./nodes.js";

/** Classes whose boxes are known to hold all that they draw. */
const KNOWN_CLASSES = new Set([
  "Mesh",
  "InstancedMesh",
  "GroundMesh",
  "LinesMesh",
  "InstancedLinesMesh",
  "GoldbergMesh",
]);

const ON_INTERSECTION_ENTER = 12;
const ON_INTERSECTION_EXIT = 13;
const BACKWARD_COMPATIBLE = 0;
const DEPTH_GREATER = 0x204;
const DEPTH_ALWAYS = 0x207;
const STATIC_BODY = 0;

/**
 * Why Babylon must see a mesh on every frame, wherever it is; null if it need not.
 * `wallGroup` is the rendering group of the level's walls.
 */
export function whyNeverCulled(mesh: AbstractMesh, wallGroup: number): string | null {
  const scene = mesh.getScene();
  if (mesh.infiniteDistance) return "it follows the camera at an infinite distance";
  // The faster priorities set this flag on every mesh, so there it says nothing.
  if (mesh.alwaysSelectAsActiveMesh && (scene.performancePriority as number) === BACKWARD_COMPATIBLE) {
    return "alwaysSelectAsActiveMesh is set";
  }
  if (mesh.actionManager?.hasSpecificTriggers2(ON_INTERSECTION_ENTER, ON_INTERSECTION_EXIT)) {
    return "its intersection triggers would stop";
  }
  const depth = mesh.material?.depthFunction;
  const ignoresDepth =
    depth === DEPTH_ALWAYS || (depth === DEPTH_GREATER && !scene.getEngine().useReverseDepthBuffer);
  if (ignoresDepth || mesh.renderingGroupId > wallGroup) return "it is drawn over walls";
  if (!KNOWN_CLASSES.has(mesh.getClassName()) || sourceOf(mesh).bakedVertexAnimationManager) {
    return "its bounds may not hold all that it draws";
  }
  return null;
}

/** A quick look for what is often set up on a mesh while a game runs. */
export function mayNeedAnotherMode(mesh: AbstractMesh): boolean {
  return Boolean(mesh.actionManager ?? mesh.physicsBody) || mesh.renderingGroupId > 0;
}

/** Whether a mesh's vertices or copies move though its node stands still. */
export function changesShape(mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  return Boolean(source.skeleton ?? source.morphTargetManager) || source.hasThinInstances;
}

export function movesNode({ targetProperty }: Animation): boolean {
  return /^(position|rotation|scaling)/.test(targetProperty);
}

interface Physical {
  billboardMode?: number;
  physicsBody?: { getMotionType(): number } | null;
  physicsImpostor?: { mass: number } | null;
}

/** Whether something is set up to move this node itself. */
export function isDriven(node: Node, animated: WeakSet<Node>): boolean {
  const { billboardMode, physicsBody, physicsImpostor } = node as Physical;
  if (billboardMode || animated.has(node)) return true;
  for (let i = 0; i < node.animations.length; i++) if (movesNode(node.animations[i])) return true;
  if (physicsBody ? physicsBody.getMotionType() !== STATIC_BODY : physicsImpostor?.mass) return true;
  // Cameras and bones carry their children about.
  return "getViewMatrix" in node || "getSkeleton" in node;
}
