import type { Occluder, OccluderOptions, OccluderShape, OccluderSphere } from "@babylon-portals/core";
import "@babylonjs/core/Culling/ray.js";
import { Space } from "@babylonjs/core/Maths/math.axis.js";
import { Quaternion, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { EditContext } from "./edit-context.js";
import { isEmptyNode, refreshMatrix, toLocal, toWorld } from "./node-place.js";
import { cornersOf, isFlat, isPrimitive, meshesOf, middleOf, type Rim } from "./occluder-shape.js";
import { isConvex, rectangle, withPointAdded, withPointDragged } from "./outlines.js";

export type NewShape = Exclude<OccluderShape, "mesh">;
export const NEW_SHAPES: readonly NewShape[] = ["spheres", "polygon", "quad", "box"];

/** A new occluder's width, as a share of its distance from the camera. */
const NEW_WIDTH = 0.3;
/** How far away it is put when nothing is ahead. */
const NEW_DISTANCE = 8;
/** A new hole's width, as a share of its polygon's. */
const HOLE_SHARE = 0.4;

const NOUNS: Record<Rim, string> = { points: "polygon", holePoints: "hole" };

/** Edits to placed occluders. Points and sizes are in the space of the occluder's node. */
export class OccluderEdits {
  constructor(private readonly context: EditContext) {}

  /** Adds one on a node of its own, upright and facing the camera, in front of whatever the camera looks at. */
  add(shape: NewShape): Occluder {
    const { history, manager } = this.context;
    const { scene } = manager;
    if (!scene.activeCamera) throw new Error("There is no camera to put an occluder in front of.");
    const ray = scene.activeCamera.getForwardRay(
      Number.MAX_VALUE,
      undefined,
      scene.activeCamera.globalPosition,
    );
    const ahead = scene.pickWithRay(ray, manager.pickPredicate);
    const distance = ahead?.hit && ahead.distance > 0 ? ahead.distance * 0.7 : NEW_DISTANCE;
    return history.record("Add an occluder", () => {
      let number = 1;
      while (scene.getNodeById(`occluder_${shape}_${number}`)) number++;
      const node = new TransformNode(`occluder_${shape}_${number}`, scene);
      node.position = ray.origin.add(ray.direction.scale(distance));
      node.rotationQuaternion = Quaternion.RotationAxis(
        Vector3.Up(),
        Math.atan2(-ray.direction.x, -ray.direction.z),
      );
      refreshMatrix(node);
      history.touchNew(node);
      const width = Number((distance * NEW_WIDTH).toPrecision(2));
      return manager.createOccluder(node, { shape, drawn: false, ...initialOptions(shape, width) });
    });
  }

  /** Makes a mesh occlude with its own faces. It is still drawn. */
  makeFrom(mesh: Node): Occluder {
    const { history, manager } = this.context;
    // A file has no node for a primitive, and so nowhere to keep its settings.
    const node = isPrimitive(mesh) ? mesh.parent! : mesh;
    this.context.checkHasNoRole(node);
    if (meshesOf(node).length === 0) throw new Error(`"${node.name}" has no mesh to make an occluder of.`);
    return history.record("Make an occluder", () => {
      history.touch(node);
      return manager.createOccluder(node, { shape: "mesh", drawn: true });
    });
  }

  setSphere(occluder: Occluder, index: number, change: Partial<OccluderSphere>): void {
    const { spheres } = occluder;
    if (change.radius !== undefined && change.radius <= 0)
      throw new RangeError("A radius must be more than 0.");
    this.setSpheres(occluder, spheres.with(index, { ...spheres[index], ...change }), "Change a sphere");
  }

  /** Adds a sphere that overlaps another, so that the two fuse, and gives its index. */
  addSphere(occluder: Occluder, beside: number): number {
    const { spheres } = occluder;
    const { center, radius } = spheres[beside];
    const added = { center: center.add(new Vector3(radius * 1.5, 0, 0)), radius };
    this.setSpheres(occluder, [...spheres, added], "Add a sphere");
    return spheres.length;
  }

  removeSphere(occluder: Occluder, index: number): void {
    if (occluder.spheres.length === 1)
      throw new RangeError("This is the last sphere. Delete the occluder instead.");
    this.setSpheres(occluder, occluder.spheres.toSpliced(index, 1), "Remove a sphere");
  }

  setPoints(
    occluder: Occluder,
    rim: Rim,
    points: readonly Vector2[],
    label = `Change a ${NOUNS[rim]}`,
  ): void {
    if (points.length < 3) throw new RangeError(`A ${NOUNS[rim]} needs at least three points.`);
    if (!isConvex(points)) throw new RangeError(`A ${NOUNS[rim]} must stay convex.`);
    this.context.set(occluder.node, "occluder", { [rim]: points.flatMap((point) => point.asArray()) }, label);
  }

  /** Moves a point as far towards a place as keeps its outline convex. */
  dragPoint(occluder: Occluder, rim: Rim, index: number, to: Vector2): void {
    const points = withPointDragged(cornersOf(occluder, rim), index, to);
    if (points) this.setPoints(occluder, rim, points);
  }

  /** Adds a point on the edge after this one, and gives its index. */
  addPoint(occluder: Occluder, rim: Rim, after: number): number {
    const points = withPointAdded(cornersOf(occluder, rim), after);
    this.setPoints(occluder, rim, points, `Add a point to a ${NOUNS[rim]}`);
    return after + 1;
  }

  removePoint(occluder: Occluder, rim: Rim, index: number): void {
    const points = cornersOf(occluder, rim).toSpliced(index, 1);
    this.setPoints(occluder, rim, points, `Remove a point from a ${NOUNS[rim]}`);
  }

  /** The hole starts as a small copy of the outline, which is sure to lie inside it. */
  addHole(occluder: Occluder): void {
    if (!isFlat(occluder)) throw new RangeError("Only a polygon or a quad can have a hole.");
    const corners = cornersOf(occluder, "points");
    const centre = corners.reduce((sum, corner) => sum.add(corner)).scale(1 / corners.length);
    const hole = corners.map((corner) => Vector2.Lerp(centre, corner, HOLE_SHARE));
    this.setPoints(occluder, "holePoints", hole, "Add a hole");
  }

  removeHole(occluder: Occluder): void {
    this.context.set(occluder.node, "occluder", { holePoints: null }, "Remove a hole");
  }

  /** Of a box along one of its axes, or of a quad along x or y. */
  resize(occluder: Occluder, axis: number, length: number): void {
    if (length <= 0) throw new RangeError("A size must be more than 0.");
    const size = occluder.size.asArray().with(axis, length);
    this.context.set(occluder.node, "occluder", { size }, "Resize an occluder");
  }

  /** Moves its node to a point of the world. */
  moveTo(occluder: Occluder, point: Vector3): void {
    if (!point.asArray().every(Number.isFinite)) throw new RangeError("A position must be finite.");
    this.place(occluder, "Move an occluder", (node) => {
      node.position = node.parent ? toLocal(node.parent, point) : point.clone();
    });
  }

  /** About its node, by an angle in radians around an axis of the world. */
  turn(occluder: Occluder, axis: Vector3, angle: number): void {
    this.place(occluder, "Turn an occluder", (node) => node.rotate(axis.clone(), angle, Space.WORLD));
  }

  /** Moves its node to the middle of its shape, which stays where it is in the world. */
  centreNode(occluder: Occluder): void {
    const { node, shape } = occluder;
    const middle = middleOf(occluder);
    const shifted = (points: Vector2[]): number[] =>
      points.flatMap(({ x, y }) => [x - middle.x, y - middle.y]);
    if (middle.length() < 1e-6) return;
    this.context.history.record("Centre an occluder's node", () => {
      this.moveTo(occluder, toWorld(node, middle));
      if (shape === "spheres") {
        const spheres = occluder.spheres.map(({ center, radius }) => ({
          center: center.subtract(middle),
          radius,
        }));
        this.setSpheres(occluder, spheres);
      } else {
        const { points, holePoints } = occluder;
        this.context.set(node, "occluder", { points: shifted(points), holePoints: shifted(holePoints) });
      }
    });
  }

  private setSpheres({ node }: Occluder, spheres: readonly OccluderSphere[], label?: string): void {
    const numbers = spheres.flatMap(({ center, radius }) => [...center.asArray(), radius]);
    this.context.set(node, "occluder", { spheres: numbers }, label);
  }

  private place({ node, shape }: Occluder, label: string, change: (node: TransformNode) => void): void {
    if (!isEmptyNode(node))
      throw new RangeError(`"${node.name}" has a mesh or other nodes, which would move with it.`);
    this.context.history.record(label, () => {
      this.context.history.touchPlace(node);
      // An edit file holds the place only of a node whose settings have been written to.
      this.context.set(node, "occluder", { shape });
      change(node);
      refreshMatrix(node);
    });
  }
}

function initialOptions(shape: NewShape, width: number): OccluderOptions {
  if (shape === "spheres") return { spheres: [{ center: Vector3.Zero(), radius: width / 2 }] };
  return shape === "polygon"
    ? { points: rectangle(width, width) }
    : { size: new Vector3(width, width, width) };
}
