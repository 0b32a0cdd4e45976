import { Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { Document, type Mesh, type Node, NodeIO, type Primitive } from "@gltf-transform/core";
import { KHRMeshQuantization } from "@gltf-transform/extensions";
import type { Point } from "./boxes.js";
import type { LevelNode } from "./level-node.js";
import type { Shape } from "./shapes.js";

export interface GlbOptions {
  unindexed?: boolean;
  /** Normalised 16-bit positions with the scale on the node, for mesh nodes that have no children. */
  quantised?: boolean;
}

/** A power of two keeps round coordinates exact, so walls still meet. It allows 32 units either way. */
const STEPS_PER_UNIT = 1024;
const QUANTISED_SCALE = 32767 / STEPS_PER_UNIT;

export async function writeGlb(level: LevelNode, options: GlbOptions = {}): Promise<Uint8Array> {
  const document = new Document();
  const buffer = document.createBuffer();
  const oneSided = document.createMaterial("one-sided");
  const twoSided = document.createMaterial("two-sided").setDoubleSided(true);
  const meshes = new Map<Shape, Mesh>();
  if (options.quantised) document.createExtension(KHRMeshQuantization).setRequired(true);

  function writePrimitive({ positions, indices, ...shape }: Shape, quantised: boolean): Primitive {
    const values = options.unindexed ? indices.flatMap((i) => positions.slice(3 * i, 3 * i + 3)) : positions;
    const array = quantised
      ? Int16Array.from(values, (value) => Math.round(value * STEPS_PER_UNIT))
      : Float32Array.from(values);
    const accessor = document.createAccessor("", buffer).setType("VEC3").setArray(array);
    const primitive = document
      .createPrimitive()
      .setAttribute("POSITION", accessor.setNormalized(quantised))
      .setMaterial(shape.twoSided ? twoSided : oneSided);
    if (options.unindexed) return primitive;
    return primitive.setIndices(document.createAccessor("", buffer).setArray(Uint32Array.from(indices)));
  }

  function writeMesh(shapes: Shape[], quantised: boolean): Mesh {
    let mesh = meshes.get(shapes[0]);
    if (!mesh) {
      mesh = document.createMesh();
      for (const shape of shapes) mesh.addPrimitive(writePrimitive(shape, quantised));
      meshes.set(shapes[0], mesh);
    }
    return mesh;
  }

  function writeNode(data: LevelNode): Node {
    const { shapes, children = [], rotation = [0, 0, 0], scaling = [1, 1, 1] } = data;
    const quantised = Boolean(options.quantised && shapes && children.length === 0);
    const node = document
      .createNode(data.name)
      .setTranslation(data.position ?? [0, 0, 0])
      .setRotation(Quaternion.FromEulerAngles(...rotation).asArray())
      .setScale(scaling.map((factor) => factor * (quantised ? QUANTISED_SCALE : 1)) as Point)
      .setExtras(data.extras ?? {});
    if (shapes) node.setMesh(writeMesh(shapes, quantised));
    for (const child of children) node.addChild(writeNode(child));
    return node;
  }

  document.getRoot().setDefaultScene(document.createScene().addChild(writeNode(level)));
  return new NodeIO().registerExtensions([KHRMeshQuantization]).writeBinary(document);
}
