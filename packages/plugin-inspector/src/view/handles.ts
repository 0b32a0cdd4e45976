import { Occluder, Portal, Room } from "@babylon-portals/core";
import { PointerDragBehavior } from "@babylonjs/core/Behaviors/Meshes/pointerDragBehavior.js";
import "@babylonjs/core/Culling/ray.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Entity, LevelEditor } from "../editing/level-editor.js";
import { toLocal, toWorld } from "../editing/node-place.js";
import { snap } from "../editing/snapping.js";
import type { Grip } from "./grip.js";
import { HandleLooks } from "./handle-looks.js";
import { occluderGrips } from "./occluder-grips.js";
import { portalGrips } from "./portal-grips.js";

/** A handle's width, as a share of its distance from the camera. */
const HANDLE_SIZE = 0.025;
/** The cosine of about five degrees. */
const END_ON = 0.996;

/** Drag handles for the selected portal, room or occluder, in a utility layer's scene. */
export class Handles {
  /** Fires when another point is picked. */
  readonly onPointSelectedObservable = new Observable<number>();
  /** The point last picked, which Add Point and Remove Point act on. */
  selectedPoint = 0;

  private entity: Entity | null = null;
  private grips: Grip[] = [];
  private readonly handles: { readonly mesh: Mesh; readonly drag: PointerDragBehavior }[] = [];
  private readonly looks: HandleLooks;
  private isDragging = false;
  private readonly stopUpdating: () => void;

  constructor(
    private readonly editor: LevelEditor,
    private readonly layerScene: Scene,
    /** Runs an edit, and deals with its being refused. */
    private readonly attempt: (edit: () => void) => void,
  ) {
    this.looks = new HandleLooks(layerScene);
    const observer = layerScene.onBeforeRenderObservable.add(() => this.update());
    this.stopUpdating = () => observer.remove();
  }

  select(entity: Entity | null): void {
    this.entity = entity;
    this.selectedPoint = 0;
    this.update();
  }

  selectPoint(index: number): void {
    this.selectedPoint = index;
    this.onPointSelectedObservable.notifyObservers(index);
  }

  isOn(ray: Ray): boolean {
    return this.layerScene.pickWithRay(ray)?.hit ?? false;
  }

  dispose(): void {
    this.endDrag();
    this.stopUpdating();
    for (const { mesh } of this.handles) mesh.dispose();
    this.looks.dispose();
    this.onPointSelectedObservable.clear();
  }

  private update(): void {
    this.grips = this.gripsOf(this.entity);
    // An undo may have taken away the point that was picked.
    if (!this.grips.some(({ index }) => index === this.selectedPoint)) this.selectedPoint = 0;
    while (this.handles.length < this.grips.length) this.addHandle();
    this.handles.forEach(({ mesh, drag }, slot) => {
      const grip = this.grips.at(slot);
      mesh.setEnabled(grip !== undefined && (drag.dragging || !this.isEndOn(grip)));
      if (!grip) return;
      mesh.position.copyFrom(grip.position);
      mesh.scaling.setAll(this.sizeAt(grip.position));
      const isPicked = grip.kind === "point" && grip.index === this.selectedPoint;
      this.looks.apply(mesh, isPicked ? "selected" : grip.kind, grip, this.eye);
      if (!this.isDragging) drag.options = { dragPlaneNormal: grip.plane, dragAxis: grip.axis };
    });
  }

  private gripsOf(entity: Entity | null): Grip[] {
    const sizeAt = (point: Vector3): number => this.sizeAt(point);
    if (entity instanceof Portal) {
      const snapped = (point: Vector3): Vector3 => this.snapped(point, [entity.room, entity.linkedRoom]);
      return portalGrips(entity, { edits: this.editor.portals, snapped, sizeAt });
    }
    if (entity instanceof Room) return this.roomGrips(entity);
    if (!(entity instanceof Occluder)) return [];
    const { occluders: edits, manager, snapping } = this.editor;
    const shown = (): AbstractMesh[] =>
      manager.scene.meshes.filter((mesh) => mesh.isVisible && mesh.isEnabled());
    return occluderGrips(entity, {
      edits,
      snapped: (point) => snap(point, snapping, shown(), this.sizeAt(point)),
      sizeAt,
    });
  }

  private roomGrips(room: Room): Grip[] {
    const { rooms } = this.editor;
    return room.points.map((point, index) => ({
      kind: "point",
      label: "Move a point",
      position: toWorld(room.node, point),
      index,
      moveTo: (to) => rooms.movePoint(room, index, toLocal(room.node, this.snapped(to, [room]))),
    }));
  }

  private snapped(point: Vector3, rooms: readonly (Room | null)[]): Vector3 {
    const meshes = new Set(rooms.flatMap((room) => room?.getMeshes() ?? []));
    return snap(point, this.editor.snapping, meshes, this.sizeAt(point));
  }

  /** A handle whose axis points at the camera cannot be dragged along it, and would cover the one behind. */
  private isEndOn({ axis, position }: Grip): boolean {
    return !!axis && Math.abs(position.subtract(this.eye).normalize().dot(axis)) > END_ON;
  }

  private get eye(): Vector3 {
    return this.editor.manager.scene.activeCamera?.globalPosition ?? Vector3.Zero();
  }

  private sizeAt(point: Vector3): number {
    return Vector3.Distance(this.eye, point) * HANDLE_SIZE;
  }

  private addHandle(): void {
    const slot = this.handles.length;
    const mesh = new Mesh(`portal handle ${slot}`, this.layerScene);
    // Over the translucent fills, which would otherwise tint it.
    mesh.renderingGroupId = 1;
    const drag = new PointerDragBehavior();
    drag.moveAttached = drag.useObjectOrientationForDragging = drag.updateDragPlane = false;
    // Snapping and the convexity limit move the handle away from the pointer, so the pointer's position is kept separately.
    const unsnapped = new Vector3();
    drag.onDragStartObservable.add(() => {
      const { position, index, label } = this.grips[slot];
      unsnapped.copyFrom(position);
      this.isDragging = true;
      this.editor.history.begin(label);
      if (index !== undefined) this.selectPoint(index);
    });
    drag.onDragObservable.add(({ delta }) => {
      this.attempt(() => this.grips.at(slot)?.moveTo(unsnapped.addInPlace(delta).clone(), delta));
      this.update();
    });
    drag.onDragEndObservable.add(() => this.endDrag());
    mesh.addBehavior(drag, true);
    this.handles.push({ mesh, drag });
  }

  private endDrag(): void {
    if (this.isDragging) this.editor.history.end();
    this.isDragging = false;
  }
}
