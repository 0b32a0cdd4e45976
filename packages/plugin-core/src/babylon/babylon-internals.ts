// The only file that touches members Babylon marks as internal. Each has a test.
import type { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { BoundingBox } from "@babylonjs/core/Culling/boundingBox.js";
import type { EffectLayer } from "@babylonjs/core/Layers/effectLayer.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { PrePassConfiguration } from "@babylonjs/core/Materials/prePassConfiguration.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { sharedBy, SharedSlot } from "../util/shared-slot.js";

/** A mesh's box, for its local corners only. `getBoundingInfo` would first transform all eight, and its sub-meshes'. */
export function localBoxOf(mesh: AbstractMesh): BoundingBox {
  const info = (mesh as unknown as { _boundingInfo: ReturnType<AbstractMesh["getBoundingInfo"]> | null })
    ._boundingInfo;
  return (info ?? mesh.getBoundingInfo()).boundingBox;
}

/** Babylon frees the instance lists of render targets only for sources that it evaluates, so culled ones leak. */
export function releaseInstanceLists(source: Mesh): void {
  source._preActivate();
}

export function areActiveMeshesFrozen(scene: Scene): boolean {
  return scene._activeMeshesFrozen;
}

/** Whether one pass draws both eyes of this scene's active camera. */
export function isRenderingMultiview(scene: Scene): boolean {
  return (scene.activeCamera as { _renderingMultiview?: boolean } | null)?._renderingMultiview === true;
}

/** The index of the glTF node or material that the loader made this one for; null if it made it for none. */
export function gltfIndexOf(made: Node | Material, list: "nodes" | "materials" = "nodes"): number | null {
  const pointers = (made._internalMetadata as { gltf?: { pointers?: string[] } } | null)?.gltf?.pointers;
  const pointer = pointers
    ?.map((each) => each.split("/"))
    .find((steps) => steps.length === 3 && steps[1] === list);
  return pointer ? Number(pointer[2]) : null;
}

interface VariantMetadata {
  gltf?: { KHR_materials_variants?: { original: { mesh: AbstractMesh }[] } };
}

/** For the root of a glTF file, the meshes whose materials change when a variant is selected. */
export function meshesWithVariants(root: Node): AbstractMesh[] {
  const variants = (root._internalMetadata as VariantMetadata | null)?.gltf?.KHR_materials_variants;
  return variants?.original.map(({ mesh }) => mesh) ?? [];
}

/** A node's own flag. `isVisible` also asks the parent, if the node inherits its visibility. */
export function isItselfVisible(node: Node): boolean {
  return (node as unknown as { _nodeDataStorage: { _isVisible: boolean } })._nodeDataStorage._isVisible;
}

/** Has `listener` called with each node that becomes a child, for which Babylon has no observable. Null ends that. */
export function watchNewChildren(node: Node, listener: ((child: Node) => void) | null): void {
  const children = ((node as unknown as { _children: Node[] | null })._children ??= []);
  if (!listener) Reflect.deleteProperty(children, "push");
  else
    children.push = (child: Node): number => {
      listener(child);
      return Array.prototype.push.call(children, child);
    };
}

/** Whether this is a transform node that is not in its scene, as those of an asset container are not. */
export function isTakenOut(node: Node): boolean {
  return (node as { _indexInSceneTransformNodesArray?: number })._indexInSceneTransformNodesArray === -1;
}

/** What meshes with no material are drawn with; null until it is first needed. `scene.defaultMaterial` would make it. */
export function defaultMaterialOf(scene: Scene): Material | null {
  return (scene as unknown as { _defaultMaterial?: Material })._defaultMaterial ?? null;
}

/** Whether a plugin adds code of its own to a material's shaders. Those that Babylon gives every material add none. */
export function hasPluginCode(material: Material): boolean {
  const plugins = material.pluginManager as { _codeInjectionPoints?: Record<string, object> } | undefined;
  return Boolean(plugins?._codeInjectionPoints?.vertex ?? plugins?._codeInjectionPoints?.fragment);
}

type Gate = () => boolean;
const gates = /* @__PURE__ */ new WeakMap<RenderTargetTexture, SharedSlot<Gate, Gate>>();

/** Lets a target be drawn only when each of its gates says so, at the user's refresh rate. Returns the way to undo that. */
export function gateRendering(target: RenderTargetTexture, isWanted: Gate): () => void {
  const wrap =
    (shouldRender: Gate): Gate =>
    () => {
      for (let i = 0; i < slot.clients.length; i++) if (!slot.clients[i]()) return false;
      return shouldRender.call(target);
    };
  const slot: SharedSlot<Gate, Gate> = sharedBy(
    gates,
    target,
    () => new SharedSlot(target, "_shouldRender", wrap),
  );
  return slot.join(isWanted);
}

/** Gives a mesh and its instances these lights, at a cost that does not follow the size of the scene. */
export function setLights(mesh: Mesh, lights: readonly Light[]): void {
  mesh.lightSources.splice(0, mesh.lightSources.length, ...lights);
  mesh._markSubMeshesAsLightDirty();
}

/** Gives a mesh the lights that Babylon would. */
export function restoreLights(mesh: Mesh): void {
  mesh._resyncLightSources();
}

/** The present matrices of a mesh's thin instances. Its vertex buffer may lag, and `thinInstanceGetWorldMatrices` keeps its first answer. */
export function thinMatricesOf(mesh: Mesh): Float32Array {
  return mesh._thinInstanceDataStorage.matrixData!;
}

interface MeshInternals {
  _isDirty: boolean;
  _isWorldMatrixFrozen: boolean;
  _cache: { pivotMatrixUpdated?: boolean };
  _transformToBoneReferal: unknown;
  __occlusionDataStorage?: { occlusionType: number };
  _internalMeshDataInfo: Record<string, { observers: unknown[] } | undefined>;
}

/** Whether a node's own transform has changed since its matrix was computed. Unlike `computeWorldMatrix`, it visits no parent. */
export function isTransformDirty(node: TransformNode): boolean {
  const { _isDirty, _isWorldMatrixFrozen, _cache, _transformToBoneReferal } =
    node as unknown as MeshInternals;
  if (_isDirty || _isWorldMatrixFrozen) return _isDirty;
  const { position, scaling, rotation, rotationQuaternion } = node;
  if (position._isDirty || scaling._isDirty || rotation._isDirty || rotationQuaternion?._isDirty) return true;
  return _cache.pivotMatrixUpdated === true || _transformToBoneReferal !== null || node.billboardMode !== 0;
}

/** Whether the app runs code while a mesh is drawn, which can set any render state. The public getters would allocate. */
export function hasRenderHooks(source: Mesh): boolean {
  const info = (source as unknown as MeshInternals)._internalMeshDataInfo;
  return (
    isObserved(info._onBeforeRenderObservable) ||
    isObserved(info._onBeforeBindObservable) ||
    isObserved(info._onBeforeDrawObservable) ||
    isObserved(info._onBetweenPassObservable)
  );
}

/** The same for a material. */
export function hasBindHooks(material: Material): boolean {
  return isObserved((material as unknown as MeshInternals["_internalMeshDataInfo"])._onBindObservable);
}

function isObserved(observable: { observers: unknown[] } | null | undefined): boolean {
  return observable !== undefined && observable !== null && observable.observers.length > 0;
}

/** `mesh.occlusionType` would give every mesh the storage for a query. */
export function hasOcclusionQuery(mesh: AbstractMesh): boolean {
  return Boolean((mesh as unknown as MeshInternals).__occlusionDataStorage?.occlusionType);
}

/** The buffer that thin instances are drawn from; null if there is none. */
export function thinMatrixBufferOf(mesh: Mesh): Buffer | null {
  return mesh._thinInstanceDataStorage.matrixBuffer;
}

/** Stands in for the two steps with which every pass draws a sub-mesh. Each gives false to leave its step to Babylon. */
export interface DrawingSteps {
  bind(subMesh: SubMesh, effect: Effect, fillMode: number, allowsInstances: boolean): boolean;
  draw(instanceCount: number | undefined): boolean;
}

/** Returns the way to undo it. The properties are not enumerable, so that a clone of the mesh does not take them. */
export function interceptDrawing(mesh: Mesh, steps: DrawingSteps): () => void {
  const inherited = Object.getPrototypeOf(mesh) as Mesh;
  const _bind: Mesh["_bind"] = (subMesh, effect, fillMode, allowsInstances = true) =>
    steps.bind(subMesh, effect, fillMode, allowsInstances)
      ? mesh
      : inherited._bind.call(mesh, subMesh, effect, fillMode, allowsInstances);
  const _draw: Mesh["_draw"] = (subMesh, fillMode, instanceCount) =>
    steps.draw(instanceCount) ? mesh : inherited._draw.call(mesh, subMesh, fillMode, instanceCount);
  const own = Object.entries({ _bind, _draw });
  for (const [name, value] of own)
    Object.defineProperty(mesh, name, { value, configurable: true, writable: true });
  return () => {
    // The last first, as V8 then gives the mesh back its earlier, fast layout.
    for (const [name, value] of own.toReversed())
      if (Reflect.get(mesh, name) === value) Reflect.deleteProperty(mesh, name);
  };
}

/** Whether a mesh is drawn by other code than Babylon's `Mesh`, or by {@link interceptDrawing}. */
export function hasOwnDrawing(mesh: Mesh): boolean {
  return Object.hasOwn(mesh, "_bind") || Object.hasOwn(mesh, "_draw");
}

/** Binds a mesh's vertices with other indices, as Babylon does for a wireframe. */
export function bindWithIndices(
  mesh: Mesh,
  effect: Effect,
  indices: DataBuffer,
  allowsInstances: boolean,
): void {
  forgetBoundVertices(mesh);
  mesh._bindDirect(effect, indices, allowsInstances);
}

/** Binds a mesh's vertices and indices, with other buffers in place of some kinds. */
export function bindWithVertices(mesh: Mesh, effect: Effect, others: Record<string, VertexBuffer>): void {
  const geometry = mesh.geometry!;
  forgetBoundVertices(mesh);
  mesh.getEngine().bindBuffers(geometry.getVertexBuffers()!, geometry.getIndexBuffer(), effect, others);
}

/** WebGL's engine skips binding the same geometry twice, though it switches instancing off after each draw. */
function forgetBoundVertices(mesh: Mesh): void {
  (mesh.getEngine() as unknown as { _cachedVertexBuffers: unknown })._cachedVertexBuffers = null;
}

export function releaseIndexBuffer(scene: Scene, buffer: DataBuffer): void {
  scene.getEngine()._releaseBuffer(buffer);
}

/** Whether a geometry's indices can change with no new buffer. */
export function areIndicesUpdatable(geometry: Geometry): boolean {
  return (geometry as unknown as { _indexBufferIsUpdatable: boolean })._indexBufferIsUpdatable;
}

interface Prefetched extends Pick<
  Mesh,
  "_worldMatrix" | "_internalAbstractMeshDataInfo" | "showSubMeshesBoundingBox" | "alwaysSelectAsActiveMesh"
> {
  _isDirty: boolean;
  _isWorldMatrixFrozen: boolean;
  _infiniteDistance: boolean;
  ignoreCameraMaxZ?: boolean;
  _internalMeshDataInfo?: { _LODLevels: unknown[]; _forcedInstanceCount: number };
}

/**
 * Reads the memory that a check of these meshes will read: that of their places, and with `isFull` the rest too. Each loop is
 * short and does not branch on what it reads, so the CPU fetches many meshes at once, and does not wait for each in turn.
 */
export function prefetch(meshes: readonly AbstractMesh[], count: number, isFull: boolean): number {
  const all = meshes as unknown as readonly Prefetched[];
  let sum = 0;
  for (let i = 0; i < count; i++) sum += +all[i]._isDirty;
  for (let i = 0; i < count; i++) sum += +all[i]._isWorldMatrixFrozen + (all[i]._worldMatrix.updateFlag & 1);
  if (!isFull) return sum;
  for (let i = 0; i < count; i++) {
    const mesh = all[i];
    sum +=
      +mesh._infiniteDistance +
      +mesh.showSubMeshesBoundingBox +
      +mesh.alwaysSelectAsActiveMesh +
      +(mesh.ignoreCameraMaxZ === true);
  }
  for (let i = 0; i < count; i++) {
    const info = all[i]._internalAbstractMeshDataInfo;
    sum += +(info._skeleton === null) + +(info._material === null);
  }
  for (let i = 0; i < count; i++) sum += +(all[i]._internalMeshDataInfo?._forcedInstanceCount === 0);
  for (let i = 0; i < count; i++) sum += +(all[i]._internalMeshDataInfo?._LODLevels.length === 0);
  return sum;
}

/** Whether the scene is drawing the targets that it gathered itself. It is not while an app draws one by hand. */
export function isRenderingTargets(scene: Scene): boolean {
  return scene._isInIntermediateRendering();
}

/** Draws a target now, as the scene would in a camera's pass. Instances and cascades depend on that state. */
export function renderForCamera(target: RenderTargetTexture, camera: Camera): void {
  const scene = camera.getScene();
  const state = scene as unknown as { _activeCamera: Camera | null; _intermediateRendering: boolean };
  const { _activeCamera, _intermediateRendering } = state;
  Object.assign(state, { _activeCamera: camera, _intermediateRendering: true });
  scene.incrementRenderId();
  try {
    target.render();
  } finally {
    scene.incrementRenderId();
    Object.assign(state, { _activeCamera, _intermediateRendering });
  }
}

/** What the prepass keeps on a material, and the geometry buffer on itself, from the last time that each mesh was drawn. */
interface MotionRecords {
  prePassConfiguration?: PrePassConfiguration;
  _previousTransformationMatrices: Record<number, { world: Matrix; viewProjection: Matrix }>;
  _previousBonesTransformationMatrices: Record<number, Float32Array>;
}

/** Sets where a mesh was in the last frame, for when it is drawn as one of a batch of instances. */
export function setPreviousInstanceMatrix(mesh: AbstractMesh, world: Matrix): void {
  if (mesh.isAnInstance) (mesh as InstancedMesh)._previousWorldMatrix = world.clone();
  else (mesh as Mesh)._instanceDataStorage.masterMeshPreviousWorldMatrix = world.clone();
}

/** Sets the last frame's matrices for a draw call. Its bones and thin instances count as not having moved. */
export function setPreviousDraw(mesh: AbstractMesh, world: Matrix, viewProjection: Matrix): void {
  const { uniqueId, skeleton, subMeshes = [] } = mesh;
  const buffer = mesh.getScene().geometryBufferRenderer as unknown as MotionRecords | null | undefined;
  if (buffer) {
    buffer._previousTransformationMatrices[uniqueId] = {
      world: world.clone(),
      viewProjection: viewProjection.clone(),
    };
    if (skeleton)
      buffer._previousBonesTransformationMatrices[uniqueId] = skeleton.getTransformMatrices(mesh).slice();
  }
  for (const subMesh of subMeshes) {
    const prePass = (subMesh.getMaterial() as MotionRecords | null)?.prePassConfiguration;
    if (!prePass) continue;
    prePass.previousWorldMatrices[uniqueId] = world.clone();
    delete prePass.previousBones[uniqueId];
    // Babylon makes the current matrix the previous one when it next binds the material.
    prePass.previousViewProjection ??= viewProjection.clone();
    prePass.currentViewProjection = viewProjection.clone();
  }
  const thin = mesh.hasThinInstances ? (mesh as Mesh)._thinInstanceDataStorage : null;
  if (thin?.matrixData && !thin.previousMatrixData)
    thin.previousMatrixBuffer?.updateDirectly(thin.matrixData, 0, thin.instancesCount);
}

/** Makes something that its scene does not list or announce. */
export function createUnlisted<T>(scene: Scene, create: () => T): T {
  const wasBlocked = scene._blockEntityCollection;
  scene._blockEntityCollection = true;
  try {
    return create();
  } finally {
    scene._blockEntityCollection = wasBlocked;
  }
}

/** The materials that replace a mesh's own in single render passes, by the pass's id. */
export function passMaterialsOf(source: Mesh): readonly (Material | undefined)[] | undefined {
  return source._internalAbstractMeshDataInfo._materialForRenderPass;
}

/** Whether a mesh has a material of its own for some render pass, or an observer of the end of its drawing. */
export function hasPassState(source: Mesh): boolean {
  const info = (source as unknown as MeshInternals)._internalMeshDataInfo;
  return isObserved(info._onAfterRenderObservable) || (passMaterialsOf(source)?.some(Boolean) ?? false);
}

/** Whether an effect layer draws a mesh with the mesh's own material, as `referenceMeshToUseItsOwnMaterial` asks. */
export function layerUsesMaterialOf(layer: EffectLayer, mesh: AbstractMesh): boolean {
  return (layer as unknown as { _useMeshMaterial(mesh: AbstractMesh): boolean })._useMeshMaterial(mesh);
}
