import {
  Document,
  NodeIO,
  VertexLayout,
  type Accessor,
  type Material,
  type Mesh,
  type Node,
  type Texture as Image,
} from "@gltf-transform/core";
import { KHRLightsPunctual, KHRMeshQuantization } from "@gltf-transform/extensions";
import type { Finish, Model, Placement } from "../modelling/model.js";
import { linear, type Colour } from "../modelling/palette.js";
import { subtract, type Vec3 } from "../modelling/space.js";
import type { Texture } from "../modelling/textures.js";
import { encodePng } from "./png.js";

/** An empty node and what hangs below it. All poses are in world space. */
export interface Branch {
  readonly name: string;
  /** Only for a branch whose ancestors have none. */
  readonly origin?: Vec3;
  readonly extras?: Record<string, unknown>;
  readonly meshes?: readonly Placement[];
  readonly children?: readonly Branch[];
  /** A point light at its origin. */
  readonly lamp?: { readonly colour: Colour; readonly candela: number };
}

type AccessorData =
  Float32Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Uint8Array<ArrayBuffer> | Int8Array<ArrayBuffer>;

export function writeGlb(root: Branch): Promise<Uint8Array> {
  const writer = new DocumentWriter();
  const { document } = writer;
  document.createExtension(KHRMeshQuantization).setRequired(true);
  document.getRoot().setDefaultScene(document.createScene().addChild(writer.branch(root)));
  // Interleaving would copy the vertices that meshes share.
  const io = new NodeIO()
    .registerExtensions([KHRLightsPunctual, KHRMeshQuantization])
    .setVertexLayout(VertexLayout.SEPARATE);
  return io.writeBinary(document);
}

/** Adding 0 turns -0 into 0, so that equal shapes have equal bytes. */
function round(value: number, digits = 4): number {
  return Number(value.toFixed(digits)) + 0;
}

function remember<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = cache.get(key) ?? create();
  cache.set(key, value);
  return value;
}

/** Stores everything once. Two walls of one size share their vertices, and differ only in baked colour. */
class DocumentWriter {
  readonly document = new Document();
  private readonly buffer = this.document.createBuffer();
  private readonly meshes = new Map<Model, Mesh>();
  private readonly materials = new Map<string, Material>();
  private readonly images = new Map<Texture, Image>();
  private readonly accessors = new Map<string, Accessor>();

  branch({ name, origin = [0, 0, 0], extras = {}, meshes = [], children = [], lamp }: Branch): Node {
    const node = this.document
      .createNode(name)
      .setTranslation([...origin])
      .setExtras(extras);
    if (lamp) {
      const light = this.document.createExtension(KHRLightsPunctual).createLight(name).setType("point");
      node.setExtension(
        light.extensionName,
        light.setColor([...linear(lamp.colour)]).setIntensity(lamp.candela),
      );
    }
    for (const placement of meshes) node.addChild(this.leaf(placement, origin));
    for (const child of children) node.addChild(this.branch(child));
    return node;
  }

  private leaf({ model, pose, name = model.name, extras = {} }: Placement, origin: Vec3): Node {
    const [x, y, z] = subtract(pose.position, origin).map((value) => round(value));
    return this.document
      .createNode(name)
      .setMesh(remember(this.meshes, model, () => this.mesh(model)))
      .setTranslation([x, y, z])
      .setRotation([0, round(Math.sin(pose.yaw / 2), 7), 0, round(Math.cos(pose.yaw / 2), 7)])
      .setExtras(extras);
  }

  private mesh({ shape, finish }: Model): Mesh {
    const colours = shape.colours.flatMap((colour) => [...colour, 1]);
    const primitive = this.document
      .createPrimitive()
      .setMaterial(remember(this.materials, JSON.stringify(finish), () => this.material(finish)))
      .setIndices(this.accessor("SCALAR", Uint16Array.from(shape.indices)))
      .setAttribute(
        "POSITION",
        this.accessor(
          "VEC3",
          Float32Array.from(shape.positions.flat(), (v) => round(v)),
        ),
      )
      .setAttribute(
        "NORMAL",
        this.accessor(
          "VEC3",
          Int8Array.from(shape.normals.flat(), (v) => Math.round(v * 127)),
        ),
      )
      .setAttribute(
        "COLOR_0",
        this.accessor(
          "VEC4",
          Uint8Array.from(colours, (v) => Math.round(v * 255)),
        ),
      );
    if (finish.texture) {
      primitive.setAttribute(
        "TEXCOORD_0",
        this.accessor(
          "VEC2",
          Float32Array.from(shape.uvs.flat(), (v) => round(v)),
        ),
      );
    }
    return this.document.createMesh().addPrimitive(primitive);
  }

  private material({ colour, texture, roughness = 0.9, glows }: Finish): Material {
    const [red, green, blue] = linear(colour).map((value) => round(value));
    const image = texture ? remember(this.images, texture, () => this.image(texture)) : null;
    const name = `${texture?.name ?? (glows ? "glow" : "paint")} #${colour.toString(16)}`;
    const material = this.document.createMaterial(name).setMetallicFactor(0).setRoughnessFactor(roughness);
    return glows
      ? material
          .setBaseColorFactor([0, 0, 0, 1])
          .setEmissiveFactor([red, green, blue])
          .setEmissiveTexture(image)
      : material.setBaseColorFactor([red, green, blue, 1]).setBaseColorTexture(image);
  }

  private image(texture: Texture): Image {
    return this.document.createTexture(texture.name).setMimeType("image/png").setImage(encodePng(texture));
  }

  private accessor(type: "SCALAR" | "VEC2" | "VEC3" | "VEC4", data: AccessorData): Accessor {
    const key = `${type} ${data.constructor.name} ${Buffer.from(data.buffer).toString("base64")}`;
    return remember(this.accessors, key, () =>
      this.document
        .createAccessor("", this.buffer)
        .setType(type)
        .setArray(data)
        .setNormalized(data.BYTES_PER_ELEMENT === 1),
    );
  }
}
