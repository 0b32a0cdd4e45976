import { Occluder, Portal, Room } from "@babylon-portals/core";
import { PointerDragBehavior } from "@babylonjs/core/Behaviors/Meshes/pointerDragBehavior.js";
import "@babylonjs/core/Culling/ray.js";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Entity, LevelEditor } from "../editing/level-editor.js";
import { toLocal, toWorld } from "../editing/node-place.js";
import { centreOf } from "../editing/portal-edits.js";
import { PortalPlane } from "../editing/portal-plane.js";
import { snap } from "../editing/snapping.js";
import type { Grip } from "./grip.js";
import { occluderGrips } from "./occluder-grips.js";

/** A handle's width, as a share of its distance from the camera. */
const HANDLE_SIZE = 0.025;
/** The cosine of about five degrees. */
const END_ON = 0.996;
const POINT = { kind: "point", label: "Move a point" } as const;

/** Drag handles for the selected portal, room or occluder, in a utility layer's scene. */
export class Handles {
  /** Fires when another point is picked. */
  readonly onPointSelectedObservable = new Observable<number>();
  /** The point last picked, which Add Point and Remove Point act on. */
  selectedPoint = 0;

  private entity: Entity | null = null;
  private grips: Grip[] = [];
  private readonly spheres: { readonly mesh: Mesh; readonly drag: PointerDragBehavior }[] = [];
  private readonly materials: Record<Grip["kind"] | "selected", StandardMaterial>;
  private isDragging = false;
  private readonly stopUpdating: () => void;

  constructor(
    private readonly editor: LevelEditor,
    private readonly layerScene: Scene,
    /** Runs an edit, and deals with its being refused. */
    private readonly attempt: (edit: () => void) => void,
  ) {
    const paint = (colour: string): StandardMaterial =>
      Object.assign(new StandardMaterial("handle", layerScene), {
        disableLighting: true,
        emissiveColor: Color3.FromHexString(colour),
      });
    this.materials = {
      point: paint("#ffb020"),
      selected: paint("#ff3df0"),
      size: paint("#4cff73"),
      whole: paint("#40a0ff"),
    };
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
    for (const { mesh } of this.spheres) mesh.dispose();
    for (const material of Object.values(this.materials)) material.dispose();
    this.onPointSelectedObservable.clear();
  }

  private update(): void {
    this.grips = this.gripsOf(this.entity);
    // An undo may have taken away the point that was picked.
    if (!this.grips.some(({ index }) => index === this.selectedPoint)) this.selectedPoint = 0;
    while (this.spheres.length < this.grips.length) this.addSphere();
    this.spheres.forEach(({ mesh, drag }, slot) => {
      const grip = this.grips.at(slot);
      mesh.setEnabled(grip !== undefined && (drag.dragging || !this.isEndOn(grip)));
      if (!grip) return;
      mesh.position.copyFrom(grip.position);
      mesh.scaling.setAll(this.sizeAt(grip.position));
      const isPicked = grip.kind === "point" && grip.index === this.selectedPoint;
      mesh.material = this.materials[isPicked ? "selected" : grip.kind];
      if (!this.isDragging) drag.options = { dragPlaneNormal: grip.plane, dragAxis: grip.axis };
    });
  }

  private gripsOf(entity: Entity | null): Grip[] {
    if (entity instanceof Portal) return this.portalGrips(entity);
    if (entity instanceof Room) return this.roomGrips(entity);
    if (!(entity instanceof Occluder)) return [];
    const { occluders: edits, manager, snapping } = this.editor;
    const shown = (): AbstractMesh[] =>
      manager.scene.meshes.filter((mesh) => mesh.isVisible && mesh.isEnabled());
    return occluderGrips(entity, {
      edits,
      snapped: (point) => snap(point, snapping, shown(), this.sizeAt(point)),
      sizeAt: (point) => this.sizeAt(point),
    });
  }

  private portalGrips(portal: Portal): Grip[] {
    const { portals } = this.editor;
    const plane = new PortalPlane(portal);
    const corners = portal.points.map((point) => plane.toWorld(point));
    if (corners.length === 0) return [];
    const rooms = [portal.room, portal.linkedRoom];
    const centre = centreOf(corners);
    const tip = centre.add(portal.getWorldNormal().scale(Vector3.Distance(centre, corners[0]) * 0.4));
    const moveFrom =
      (from: Vector3) =>
      (to: Vector3): void =>
        portals.move(portal, to.subtract(from));
    const whole = { kind: "whole", label: "Move a portal" } as const;
    return [
      { ...whole, position: centre, plane: plane.normal, moveTo: moveFrom(centre) },
      { ...whole, position: tip, axis: plane.normal, moveTo: moveFrom(tip) },
      ...corners.map((position, index) => ({
        ...POINT,
        position,
        index,
        plane: plane.normal,
        moveTo: (to: Vector3): void =>
          portals.dragPoint(portal, index, plane.fromWorld(this.snapped(to, rooms))),
      })),
    ];
  }

  private roomGrips(room: Room): Grip[] {
    const { rooms } = this.editor;
    return room.points.map((point, index) => ({
      ...POINT,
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
    const eye = this.editor.manager.scene.activeCamera?.globalPosition;
    return !!axis && !!eye && Math.abs(position.subtract(eye).normalize().dot(axis)) > END_ON;
  }

  private sizeAt(point: Vector3): number {
    const camera = this.editor.manager.scene.activeCamera;
    return camera ? Vector3.Distance(camera.globalPosition, point) * HANDLE_SIZE : HANDLE_SIZE;
  }

  private addSphere(): void {
    const slot = this.spheres.length;
    const mesh = CreateSphere(`portal handle ${slot}`, { segments: 8 }, this.layerScene);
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
      this.attempt(() => this.grips.at(slot)?.moveTo(unsnapped.addInPlace(delta).clone()));
      this.update();
    });
    drag.onDragEndObservable.add(() => this.endDrag());
    mesh.addBehavior(drag, true);
    this.spheres.push({ mesh, drag });
  }

  private endDrag(): void {
    if (this.isDragging) this.editor.history.end();
    this.isDragging = false;
  }
}
