import type { CameraView } from "../babylon/camera-view.js";
import { isShown } from "../babylon/mesh-geometry.js";
import type { Level } from "../conversion/level.js";
import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import { chunksOf } from "../format/occluder-points.js";
import { transformPoints } from "../geometry/matrix.js";
import { radiusAbout } from "../geometry/polygon.js";
import {
  addScaled,
  average,
  dot,
  flatten,
  perpendicular,
  subtract,
  toVectors,
  vectorAt,
  type Vec3,
} from "../geometry/vector.js";
import { View } from "../geometry/view.js";
import { traceFrame } from "../render/explain.js";
import type { RoomManager } from "../room-manager.js";
import { outlineOf } from "./room-edges.js";
import { faded, type Colour, type Sketch } from "./sketch.js";

const HULL: Colour = [0.3, 0.75, 1, 0.55];
const OPEN_PORTAL: Colour = [0.3, 1, 0.45, 0.9];
const CLOSED_PORTAL: Colour = [0.65, 0.65, 0.65, 0.9];
const UNLINKED_PORTAL: Colour = [1, 0.5, 0.1, 0.9];
const MARGIN: Colour = [0.75, 0.5, 1, 0.7];
const OVERLAP: Colour = [1, 0.2, 0.2, 0.8];
const SPRAWL: Colour = [1, 0.4, 0.85, 0.8];
const CULLED: Colour = [0.8, 0.85, 0.9, 0.25];
const LIGHT: Colour = [1, 0.7, 0.3, 0.9];
const OCCLUDER: Colour = [0.1, 0.95, 0.85, 0.9];
const VIEW: Colour = [1, 0.85, 0.2, 0.9];

export function drawHulls(sketch: Sketch, { graph }: Level): void {
  for (const room of graph.listed.rooms)
    for (const [from, to] of outlineOf(room)) sketch.line(from, to, HULL);
}

/** An arrow points out of each portal's room; a two-way portal has a tail on the other side. */
export function drawPortals(sketch: Sketch, { graph }: Level): void {
  for (const portal of graph.listed.portals) {
    const { corners, normal } = portal._opening;
    const colour = !portal.active ? CLOSED_PORTAL : portal._target ? OPEN_PORTAL : UNLINKED_PORTAL;
    sketch.loop(corners, colour);
    sketch.face(corners, faded(colour, 0.08));
    const centre = average(corners);
    const size = radiusAbout(centre, corners) * 0.4;
    const tip = addScaled(centre, normal, size);
    sketch.line(portal.twoWay ? addScaled(centre, normal, -size / 2) : centre, tip, colour);
    const barb = addScaled(tip, normal, -size / 3);
    for (const side of [-1, 1])
      sketch.line(tip, addScaled(barb, perpendicular(normal), (side * size) / 5), colour);
  }
}

export function drawMargins(sketch: Sketch, { graph }: Level): void {
  for (const portal of graph.listed.portals) {
    if (portal.margin === 0) continue;
    const { corners, normal } = portal._opening;
    const [near, far] = [-1, 1].map((side) => corners.map((c) => addScaled(c, normal, side * portal.margin)));
    sketch.prism(near, far, MARGIN, 0.12);
  }
}

/** Spheres are drawn as three rings. */
export function drawOccluders(sketch: Sketch, level: Level): void {
  for (const { node, active, _shape } of level.feature(LevelOcclusion)!.placed.listed) {
    const colour = active && node.isEnabled() ? OCCLUDER : CLOSED_PORTAL;
    const { m } = node.computeWorldMatrix();
    const inWorld = (points: Vec3[]): Vec3[] => toVectors(transformPoints(flatten(points), m));
    for (const face of _shape?.faces?.faces ?? []) {
      const corners = inWorld(face.map((vertex) => vectorAt(_shape!.faces!.positions, vertex * 3)));
      sketch.loop(corners, colour);
      sketch.face(corners, faded(colour, 0.08));
    }
    for (const [x, y, z, radius] of chunksOf(Array.from(_shape?.spheres ?? []), 4)) {
      const ring = Array.from({ length: 32 }, (_, i) =>
        [Math.cos, Math.sin].map((of) => of((i * Math.PI) / 16) * radius),
      );
      sketch.loop(inWorld(ring.map(([u, v]) => [x + u, y + v, z])), colour);
      sketch.loop(inWorld(ring.map(([u, v]) => [x, y + u, z + v])), colour);
      sketch.loop(inWorld(ring.map(([u, v]) => [x + v, y, z + u])), colour);
    }
  }
}

export function drawOverlaps(sketch: Sketch, { graph, world, settings }: Level): void {
  for (const { _handle: handle } of graph.listed.rooms) {
    for (const { room, shape } of world.getOverlaps(handle, settings.overlapWarningThreshold)) {
      if (room > handle) sketch.solid(shape, OVERLAP, 0.15);
    }
  }
}

/** The box of each mesh in a visible room that more than one room lists. */
export function drawSprawl(sketch: Sketch, { world, tracker }: Level, view: CameraView): void {
  const { data, length } = world.cull(view.viewProjection, view).rooms;
  const objects = new Set(Array.from(data.subarray(0, length)).flatMap((room) => world.getObjectsIn(room)));
  const box = new Float64Array(6);
  for (const object of objects) {
    if (world.getRoomsOf(object).length > 1 && tracker.measure(object, box)) sketch.box(box, SPRAWL);
  }
}

/** The box of each mesh in the frustum that portals or occluders keep from being drawn. It visits every mesh, as only a debug view may. */
export function drawCulled(sketch: Sketch, { world, tracker }: Level, camera: CameraView): void {
  const { data, length } = world.cull(camera.viewProjection, camera).objects;
  const drawn = new Set(data.subarray(0, length));
  const view = new View();
  view.set(camera.viewProjection, camera);
  const box = new Float64Array(6);
  tracker.slots.meshes.forEach((mesh, slot) => {
    const object = tracker.slots.objects[slot];
    if (object < 0 || drawn.has(object) || !isShown(mesh!) || !mesh!.isEnabled()) return;
    if (tracker.measure(object, box) && view.frustum.touches(box, 0)) sketch.box(box, CULLED);
  });
}

/** For each portal seen through, the part of it that shows and the sight lines to that. */
export function drawViews(sketch: Sketch, level: Level, camera: CameraView): void {
  const view = new View();
  view.set(camera.viewProjection, camera);
  if (!view.isUsable) return;
  const [topRight, topLeft, bottomRight, bottomLeft] = toVectors(view.nearCorners);
  const [right, up] = [subtract(topRight, topLeft), subtract(topRight, bottomRight)];
  const eye = vectorAt(view.eye, 0);
  for (const { portal, outline } of traceFrame(level, camera).steps) {
    const { corners, normal } = portal._opening;
    const starts = outline.map(([x, y]) =>
      addScaled(addScaled(bottomLeft, right, (x + 1) / 2), up, (y + 1) / 2),
    );
    const ends = starts.map((start): Vec3 => {
      const direction = view.isParallel ? eye : subtract(start, eye);
      return addScaled(start, direction, dot(subtract(corners[0], start), normal) / dot(direction, normal));
    });
    // A corner of the outline may lie past the horizon of the portal's plane.
    const reach = 4 * radiusAbout(corners[0], corners);
    const shown = radiusAbout(corners[0], ends) <= reach ? ends : corners;
    sketch.loop(shown, VIEW);
    sketch.face(shown, faded(VIEW, 0.1));
    if (shown === ends) starts.forEach((start, i) => sketch.line(start, ends[i], faded(VIEW, 0.35)));
  }
}

export function drawLights(sketch: Sketch, manager: RoomManager): void {
  const visible = new Set(manager.getVisibleRooms());
  for (const light of manager.scene.lights) {
    const { rooms } = manager.explainLight(light);
    if (!rooms?.some((room) => visible.has(room))) continue;
    for (const room of rooms) {
      const edges = outlineOf(room);
      if (edges.length === 0) continue;
      sketch.line(vectorAt(light.getAbsolutePosition().asArray(), 0), average(edges.flat()), LIGHT);
      for (const [from, to] of edges) sketch.line(from, to, faded(LIGHT, 0.3));
    }
  }
}
