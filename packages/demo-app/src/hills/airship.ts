import { setPortalMode, type OccluderSphere, type RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { FABRICS, IRON, IVORY, WALNUT } from "../../scripts/modelling/palette.js";
import { Shape, type Ring } from "../../scripts/modelling/shape.js";
import { spread } from "../../scripts/modelling/space.js";
import { roadAt, type Landscape } from "./landscape.js";
import { createMatte, createMesh } from "./shape-mesh.js";

const HALF_LENGTH = 24;
const RADIUS = 7.5;
const RINGS = 20;
const SIDES = 20;
const STRIPED_BANDS = [0, 1, 5, 14, 18, 19];
const TRIM = FABRICS[1];
/** Of the hull's axis above the road: low, so that there are hillsides behind it to hide. */
const ALTITUDE = 24;
const LAP_SECONDS = 300;
const FIRST_SHARE = 0.085;

/** A moving occluder. It follows the road against the tour, so that the two keep meeting. */
export class Airship {
  readonly node: TransformNode;
  private share = FIRST_SHARE;

  constructor(
    manager: RoomManager,
    private readonly land: Landscape,
  ) {
    const { scene } = manager;
    const material = createMatte("airship", scene);
    // A camera that strays inside must find the hull as opaque as the spheres say.
    material.backFaceCulling = false;
    this.node = new TransformNode("airship", scene);
    const hull = createMesh("hull", hullShape(), material);
    hull.rotation.x = Math.PI / 2;
    hull.parent = createMesh("gondola and fins", fittingsShape(), material).parent = this.node;
    setPortalMode(this.node, "roaming");
    const gasbags = new TransformNode("gasbags", scene);
    gasbags.parent = this.node;
    this.fly(0);
    manager.createOccluder(gasbags, { spheres: spread(9, 4.6).map(sphereInHull) });
  }

  fly(seconds: number): void {
    this.share -= seconds / LAP_SECONDS;
    const [bow, stern] = [-0.02, 0.02].map((ahead) => {
      const [x, z] = roadAt(this.share + ahead);
      return new Vector3(x, this.land.heightAt(x, z) + ALTITUDE, z);
    });
    Vector3.CenterToRef(bow, stern, this.node.position);
    this.node.rotation.y = Math.atan2(bow.x - stern.x, bow.z - stern.z);
  }
}

const OUTLINE = Array.from({ length: RINGS + 1 }, (_, ring): Ring => {
  const angle = (Math.PI * ring) / RINGS;
  return [RADIUS * Math.sin(angle), -HALF_LENGTH * Math.cos(angle)];
});

function hullShape(): Shape {
  const shape = new Shape();
  for (let band = 0; band < RINGS; band++)
    shape.lathe([0, 0, 0], OUTLINE.slice(band, band + 2), STRIPED_BANDS.includes(band) ? TRIM : IVORY, SIDES);
  return shape;
}

/** The largest sphere at a point of the axis that stays inside the hull's flat facets, and so hides nothing that shows. */
function sphereInHull(along: number): OccluderSphere {
  const inset = Math.cos(Math.PI / SIDES);
  const gaps = OUTLINE.slice(1).map(([radius, y], band) => {
    const [lastRadius, lastY] = OUTLINE[band];
    const [out, up] = [(radius - lastRadius) * inset, y - lastY];
    return (lastRadius * inset * up + (along - lastY) * out) / Math.hypot(out, up);
  });
  return { center: new Vector3(0, 0, along), radius: 0.99 * Math.min(...gaps) };
}

function fittingsShape(): Shape {
  const shape = new Shape()
    .box([0, -9.6, 2], [2.6, 2.6, 10], WALNUT)
    .box([0, -8.8, 2], [2.4, 0.8, 10.2], IRON);
  for (const z of spread(6, 1.5)) shape.box([0, -8.8, 2 + z], [2.8, 0.8, 0.9], 0xffe9a8, 1);
  for (const [x, y] of [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]) {
    const corners = [
      [5, -13],
      [8.5, -19],
      [8.5, -23.5],
      [1, -23],
    ];
    shape.face(
      corners.map(([out, z]) => [x * out, y * out, z]),
      TRIM,
    );
  }
  return shape;
}
