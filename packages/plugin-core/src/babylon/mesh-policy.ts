import type { Animation } from "@babylonjs/core/Animations/animation.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import {
  hasOcclusionQuery,
  hasRenderHooks,
  passMaterialsOf,
  thinMatrixBufferOf,
} from "./babylon-internals.js";
import type { EffectFilters } from "./effect-filters.js";
import { depthLayerOf, drawnMaterialOf, hasUnknownShader, showsThroughWalls } from "./material-facts.js";
import { hasThinInstances, plainValuesOf } from "./mesh-geometry.js";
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
/** Vertices and thin instances that can change unannounced are measured on every frame, up to this many. */
const MAX_MEASURED = 64;
const STATIC_BODY = 0;
const UNTRUSTED_BOX = "its bounds may not hold all that it draws";

/** What is true of a whole scene that decides whether walls hide a mesh. */
export interface PolicyContext {
  /** The depth layer that the level's walls are in. */
  readonly wallLayer: number;
  readonly effects: EffectFilters;
}

/** Why Babylon must see a mesh on every frame, wherever it is; null if it need not. */
export function whyNeverCulled(mesh: AbstractMesh, context: PolicyContext): string | null {
  return KNOWN_CLASSES.has(mesh.getClassName()) ? whyNotCulledNow(mesh, context) : UNTRUSTED_BOX;
}

/** The same, for the reasons that can come and go while an app runs. */
export function whyNotCulledNow(mesh: AbstractMesh, context: PolicyContext): string | null {
  const { wallLayer, effects } = context;
  const scene = mesh.getScene();
  const source = sourceOf(mesh);
  const material = drawnMaterialOf(mesh);
  if (mesh.infiniteDistance) return "it follows the camera at an infinite distance";
  // The faster priorities set this flag on every mesh, so there it says nothing.
  if (mesh.alwaysSelectAsActiveMesh && (scene.performancePriority as number) === BACKWARD_COMPATIBLE) {
    return "alwaysSelectAsActiveMesh is set";
  }
  if (mesh.actionManager?.hasSpecificTriggers2(ON_INTERSECTION_ENTER, ON_INTERSECTION_EXIT)) {
    return "its intersection triggers would stop";
  }
  if (hasOcclusionQuery(source)) return "its occlusion query would stop";
  if (hasRenderHooks(source)) return "the app's code runs while it is drawn";
  if (
    depthLayerOf(mesh) > wallLayer ||
    showsThroughWalls(material) ||
    passMaterialsOf(source)?.some(showsThroughWalls) ||
    source.ignoreCameraMaxZ
  )
    return "it is drawn over walls";
  if (mesh.showBoundingBox || mesh.showSubMeshesBoundingBox || effects.singlesOut(mesh))
    return "an effect shows it through walls";
  // Babylon draws a level of detail by that level's own state.
  for (let i = 0; source.hasLODLevels && i < source.getLODLevels().length; i++) {
    const level = source.getLODLevels()[i].mesh;
    const reason = level && !level.hasLODLevels && whyNotCulledNow(level, context);
    if (reason) return reason;
  }
  // Where Babylon tests no box, an app has no reason to make the box fit a shader that moves vertices.
  const isBoxUnused = scene.skipFrustumClipping || mesh.alwaysSelectAsActiveMesh;
  return !canBeMeasured(mesh, source) || (isBoxUnused && hasUnknownShader(material)) ? UNTRUSTED_BOX : null;
}

/** Vertices in an updatable buffer can change with no event, and nobody has to update the box. */
function canBeMeasured(mesh: AbstractMesh, source: Mesh): boolean {
  if (source.bakedVertexAnimationManager) return false;
  const positions = source.geometry?.getVertexBuffers()?.position;
  if (positions?.isUpdatable() && !((plainValuesOf(positions)?.length ?? Infinity) <= MAX_MEASURED * 3))
    return false;
  if (source.skeleton && !source.computeBonesUsingShaders) return false;
  if (source.forcedInstanceCount > 0 || (mesh !== source && source.manualUpdateOfWorldMatrixInstancedBuffer))
    return false;
  if (!hasThinInstances(source)) return true;
  const buffer = thinMatrixBufferOf(source);
  return buffer !== null && (!buffer.isUpdatable() || source.thinInstanceCount <= MAX_MEASURED);
}

/** Whether a mesh's box can change while its node, its buffers and its settings do not. */
export function changesEveryFrame(source: Mesh): boolean {
  if (source.skeleton ?? source.morphTargetManager) return true;
  if (source.geometry?.getVertexBuffers()?.position?.isUpdatable()) return true;
  return source.hasThinInstances && thinMatrixBufferOf(source)?.isUpdatable() !== false;
}

/** Whether a mesh's vertices or copies move though its node stands still. */
export function changesShape(mesh: AbstractMesh): boolean {
  const source = sourceOf(mesh);
  return changesEveryFrame(source) || source.hasThinInstances;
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
