import { Occluder, Portal, Room, type RoomHull } from "@babylon-portals/core";
import type { Leak } from "@babylon-portals/core/audit";
import { edgesOf } from "@babylon-portals/core/debug";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateLineSystem } from "@babylonjs/core/Meshes/Builders/linesBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Entity, LevelEditor } from "../editing/level-editor.js";
import type { Proofs } from "../editing/proofs.js";
import { isFound } from "../editing/room-space.js";
import { loopsAroundGap } from "./gaps.js";
import { loopsAround } from "./occluder-outline.js";
import { portalsAt } from "./picking.js";

const HULL = Color3.FromHexString("#4cbfff");
const OVERLAP = Color3.FromHexString("#ff3333");
const PORTAL = Color3.FromHexString("#4cff73");
const MARGIN = Color3.FromHexString("#bf80ff");
const OCCLUDER = Color3.FromHexString("#ffb020");
const LEAK = Color3.FromHexString("#ff4060");
const FAINT = 0.6;

function loopsOf({ faces, vertices }: RoomHull): Vector3[][] {
  return faces.map((face) => face.map((index) => vertices[index]));
}

/**
 * Seen from the leak's own camera pose, its sight line is only a point, so it gets a ring where it meets
 * the fault and one where it meets the mesh.
 */
function loopsAlong({ pose: { position }, faultPoint, meshPoint }: Leak): Vector3[][] {
  const forward = meshPoint.subtract(position).normalize();
  const right = forward.cross(Math.abs(forward.y) < 0.9 ? Vector3.Up() : Vector3.Right()).normalize();
  const up = right.cross(forward);
  const ring = (centre: Vector3, share: number): Vector3[] => {
    const radius = share * Vector3.Distance(centre, position);
    const angles = Array.from({ length: 24 }, (_, i) => (i * Math.PI) / 12);
    return angles.map((angle) =>
      centre.add(right.scale(radius * Math.cos(angle))).add(up.scale(radius * Math.sin(angle))),
    );
  };
  return [[position, meshPoint], ring(faultPoint, 0.04), ring(meshPoint, 0.015)];
}

/**
 * Draws the selection in a utility layer's scene: a portal with its margin, a room with its overlaps and gaps, a group's
 * rooms, an occluder, a leak's sight line. It also outlines the camera's room and its portals, since a whole level's outlines would
 * hide the view.
 */
export class Highlight {
  private entity: Entity | null = null;
  private meshes: Mesh[] = [];
  /** Drawn in its node's space, since that may move on every frame. */
  private occluderOutline: Mesh | null = null;
  private drawnRevision = NaN;
  private drawnRoom: Room | null = null;
  private drawnLeak: Leak | null = null;
  private readonly stopUpdating: () => void;

  constructor(
    private readonly editor: LevelEditor,
    private readonly layerScene: Scene,
    private readonly cameraRoom: () => Room | null,
    private readonly proofs: Proofs,
  ) {
    const observer = layerScene.onBeforeRenderObservable.add(() => this.update());
    this.stopUpdating = () => observer.remove();
  }

  select(entity: Entity | null): void {
    this.entity = entity;
    this.drawnRevision = NaN;
  }

  dispose(): void {
    this.stopUpdating();
    for (const mesh of this.meshes) mesh.dispose(false, true);
  }

  private update(): void {
    this.redraw();
    if (this.entity) this.occluderOutline?.freezeWorldMatrix(this.entity.node.computeWorldMatrix().clone());
  }

  private redraw(): void {
    const { entity, meshes: old } = this;
    const { revision } = this.editor.manager;
    const room = this.cameraRoom();
    const leak = this.editor.auditing.shown;
    if (revision === this.drawnRevision && room === this.drawnRoom && leak === this.drawnLeak) return;
    this.drawnLeak = leak;
    this.drawnRoom = room;
    this.drawnRevision = revision;
    this.meshes = [];
    this.occluderOutline = null;
    if (room) this.drawSurroundings(room);
    if (leak) this.drawLoops(loopsAlong(leak), LEAK);
    if (entity instanceof Portal) this.drawPortal(entity);
    else if (entity instanceof Room) this.drawRoom(entity);
    else if (entity instanceof Occluder) this.occluderOutline = this.drawLoops(loopsAround(entity), OCCLUDER);
    else this.drawLoops((entity?.rooms ?? []).flatMap(edgesOf), HULL);
    // The old ones go last, so that their shaders stay compiled and a drag does not flicker.
    for (const mesh of this.meshes) mesh.isReady(true);
    for (const mesh of old) mesh.dispose(false, true);
  }

  private drawSurroundings(room: Room): void {
    this.drawLoops(edgesOf(room), HULL, FAINT);
    this.drawLoops(
      portalsAt(this.editor.manager, room).map((portal) => portal.getWorldPoints()),
      PORTAL,
    );
  }

  private drawRoom(room: Room): void {
    if (isFound(room)) this.drawLoops(edgesOf(room), HULL);
    else this.draw(room.getHull(), HULL, 0.04);
    for (const { hull } of room.getOverlaps()) this.draw(hull, OVERLAP, 0.2);
    this.drawLoops(this.proofs.prove(room)?.gaps.flatMap(loopsAroundGap) ?? [], OVERLAP);
  }

  private drawPortal(portal: Portal): void {
    const corners = portal.getWorldPoints();
    const ring = corners.map((_, index) => index);
    if (corners.length === 0) return;
    this.draw({ vertices: corners, faces: [ring] }, PORTAL, 0.15);
    if (portal.margin === 0) return;
    const offset = portal.getWorldNormal().scale(portal.margin);
    const vertices = [
      ...corners.map((corner) => corner.subtract(offset)),
      ...corners.map((corner) => corner.add(offset)),
    ];
    const next = (index: number): number => (index + 1) % ring.length;
    const sides = ring.map((index) => [index, next(index), next(index) + ring.length, index + ring.length]);
    this.draw({ vertices, faces: [ring, ring.map((index) => index + ring.length), ...sides] }, MARGIN, 0.1);
  }

  private drawLoops(loops: Vector3[][], color: Color3, alpha = 1): Mesh | null {
    const lines = loops
      .filter((loop) => loop.length > 0)
      .map((loop) => (loop.length > 2 ? [...loop, loop[0]] : loop));
    if (lines.length === 0) return null;
    const outline = CreateLineSystem("portal outline", { lines, useVertexAlpha: true }, this.layerScene);
    this.meshes.push(Object.assign(outline, { color, alpha, isPickable: false }));
    return outline;
  }

  private draw(solid: RoomHull | null, colour: Color3, alpha: number): void {
    if (!solid) return;
    const { vertices, faces } = solid;
    this.drawLoops(loopsOf(solid), colour);
    const fill = new Mesh("portal fill", this.layerScene);
    fill.setVerticesData(
      "position",
      vertices.flatMap((vertex) => vertex.asArray()),
    );
    fill.setIndices(
      faces.flatMap((face) => face.slice(2).flatMap((index, i) => [face[0], face[i + 1], index])),
    );
    const paint = { disableLighting: true, backFaceCulling: false, emissiveColor: colour, alpha };
    fill.material = Object.assign(new StandardMaterial("portal fill", this.layerScene), paint);
    fill.isPickable = false;
    this.meshes.push(fill);
  }
}
