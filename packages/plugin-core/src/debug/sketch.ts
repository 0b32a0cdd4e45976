import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { boxCorners } from "../geometry/box.js";
import { toVectors, type Vec3 } from "../geometry/vector.js";
import type { HullShape } from "../world/cull/inspect.js";

/** Red, green, blue and alpha, from 0 to 1. */
export type Colour = readonly [number, number, number, number];

export function faded([r, g, b]: Colour, alpha: number): Colour {
  return [r, g, b, alpha];
}

class Batch {
  private positions: number[] = [];
  private colours: number[] = [];
  private readonly mesh: Mesh;

  constructor(scene: Scene, fillMode: number) {
    const material = new StandardMaterial("portal overlay", scene);
    material.disableLighting = true;
    material.emissiveColor = Color3.White();
    material.backFaceCulling = false;
    material.disableDepthWrite = true;
    material.fillMode = fillMode;
    this.mesh = new Mesh("portal overlay", scene);
    this.mesh.material = material;
    this.mesh.isUnIndexed = this.mesh.hasVertexAlpha = this.mesh.alwaysSelectAsActiveMesh = true;
    this.mesh.isPickable = this.mesh.isVisible = false;
  }

  add(colour: Colour, ...points: Vec3[]): void {
    for (const point of points) {
      this.positions.push(...point);
      this.colours.push(...colour);
    }
  }

  upload(): void {
    this.mesh.isVisible = this.positions.length > 0;
    if (!this.mesh.isVisible) return;
    this.mesh.setVerticesData("position", this.positions);
    this.mesh.setVerticesData("color", this.colours);
    this.positions = [];
    this.colours = [];
  }
}

/** Coloured lines and translucent faces, in two draw calls. */
export class Sketch {
  private readonly lines: Batch;
  private readonly faces: Batch;

  constructor(scene: Scene) {
    this.faces = new Batch(scene, Material.TriangleFillMode);
    this.lines = new Batch(scene, Material.LineListDrawMode);
  }

  line(from: Vec3, to: Vec3, colour: Colour): void {
    this.lines.add(colour, from, to);
  }

  loop(corners: readonly Vec3[], colour: Colour): void {
    corners.forEach((corner, i) => this.line(corners.at(i - 1)!, corner, colour));
  }

  face(corners: readonly Vec3[], colour: Colour): void {
    for (let i = 2; i < corners.length; i++) this.faces.add(colour, corners[0], corners[i - 1], corners[i]);
  }

  solid({ vertices, faces }: HullShape, colour: Colour, fill = 0): void {
    for (const face of faces) {
      const corners = face.map((index) => vertices[index]);
      this.loop(corners, colour);
      if (fill > 0) this.face(corners, faded(colour, fill));
    }
  }

  /** The solid between two polygons with matching corners. */
  prism(near: readonly Vec3[], far: readonly Vec3[], colour: Colour, fill: number): void {
    this.loop(near, colour);
    this.loop(far, colour);
    near.forEach((corner, i) => {
      this.line(corner, far[i], colour);
      if (fill > 0) this.face([near.at(i - 1)!, corner, far[i], far.at(i - 1)!], faded(colour, fill));
    });
  }

  box(box: Float64Array, colour: Colour): void {
    const corners = toVectors(boxCorners(box, 0));
    const ring = (first: number): Vec3[] => [0, 1, 3, 2].map((index) => corners[first + index]);
    this.prism(ring(0), ring(4), colour, 0);
  }

  /** Shows what has been drawn since the last call, in place of what was shown. */
  show(): void {
    this.lines.upload();
    this.faces.upload();
  }
}
