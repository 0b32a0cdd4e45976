import type { Portal } from "@babylon-portals/core";
import { Matrix, Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** Takes points between a portal's plane and the world, as the portal stood when this was made. */
export class PortalPlane {
  readonly origin: Vector3;
  readonly xAxis: Vector3;
  readonly yAxis: Vector3;
  readonly normal: Vector3;
  private readonly worldToPlane: Matrix;

  constructor(portal: Portal) {
    const world = portal.node.computeWorldMatrix();
    const { origin, xAxis, yAxis } = portal.getPlane();
    this.origin = Vector3.TransformCoordinates(origin, world);
    this.xAxis = Vector3.TransformNormal(xAxis, world);
    this.yAxis = Vector3.TransformNormal(yAxis, world);
    this.normal = this.xAxis.cross(this.yAxis).normalize();
    this.worldToPlane = new Matrix();
    Matrix.FromXYZAxesToRef(this.xAxis, this.yAxis, this.normal, this.worldToPlane).invert();
  }

  toWorld({ x, y }: Vector2): Vector3 {
    return this.origin.add(this.xAxis.scale(x)).addInPlace(this.yAxis.scale(y));
  }

  /** The point of the plane nearest to one in the world. */
  fromWorld(point: Vector3): Vector2 {
    const { x, y } = Vector3.TransformNormal(point.subtract(this.origin), this.worldToPlane);
    return new Vector2(x, y);
  }
}

/** The `plane` setting that puts a node's portal in this plane of the world. */
export function planeSetting(world: Matrix, origin: Vector3, xAxis: Vector3, yAxis: Vector3): number[] {
  const toLocal = Matrix.Invert(world);
  const axes = [xAxis, yAxis].map((axis) => Vector3.TransformNormal(axis, toLocal));
  return [Vector3.TransformCoordinates(origin, toLocal), ...axes].flatMap((vector) => vector.asArray());
}
