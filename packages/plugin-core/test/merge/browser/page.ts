import { MergeGroup } from "@babylon-portals/core";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { calls, newScene, shoot, shootWhenReady } from "../../lights/browser/studio.js";
import { aim, createCamera } from "../../support/cameras.js";

export interface Traits {
  isRightHanded?: boolean;
  normalMap?: "with tangents" | "without tangents";
  shadows?: boolean;
  scaling?: [number, number, number];
  instances?: boolean;
}

/** Pixels that differ by more than rounding in some channel. */
function countChanged(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i += 4) if ([0, 1, 2].some((k) => Math.abs(a[i + k] - b[i + k]) > 3)) count++;
  return count;
}

function ripples(scene: Scene) {
  const texels = Array.from({ length: 256 }, (_, i) => [
    128 + 70 * Math.sin(((i % 16) * Math.PI) / 4),
    128 + 70 * Math.sin(((i >> 4) * Math.PI) / 4),
    220,
    255,
  ]);
  return RawTexture.CreateRGBATexture(new Uint8Array(texels.flat()), 16, 16, scene, false);
}

async function compare({ isRightHanded = false, normalMap, shadows, scaling, instances }: Traits) {
  const scene = newScene(isRightHanded);
  aim(createCamera(scene), new Vector3(0, 5, -5), Vector3.Zero());
  const sun = new DirectionalLight("sun", new Vector3(0.6, -1, 0.3), scene);
  new PointLight("lamp", new Vector3(-3, 3, -3), scene).intensity = 0.5;
  const floor = Object.assign(CreateGround("floor", { width: 12, height: 12 }, scene), {
    receiveShadows: true,
  });
  floor.position.y = -1.5;
  const materials = [
    Object.assign(new StandardMaterial("standard", scene), { diffuseColor: new Color3(0.8, 0.4, 0.3) }),
    Object.assign(new PBRMaterial("pbr", scene), { metallic: 0, roughness: 0.5 }),
  ];
  const node = new TransformNode("group", scene);
  node.rotation.y = 0.3;
  const balls: AbstractMesh[] = [];
  for (let i = 0; i < 8; i++) {
    const ball =
      instances && i > 1
        ? (balls[i % 2] as Mesh).createInstance("copy")
        : CreateSphere("ball", { diameter: 1.4, segments: 8 }, scene);
    if (!ball.isAnInstance) ball.material = materials[i % 2];
    if (normalMap === "with tangents" && !ball.isAnInstance) {
      const normals = ball.getVerticesData("normal")!;
      const tangentAt = (at: number) =>
        Vector3.FromArray(normals, at * 3)
          .cross(new Vector3(0.1, 1, 0))
          .normalize();
      ball.setVerticesData(
        "tangent",
        Array.from({ length: normals.length / 3 }, (_, at) => [...tangentAt(at).asArray(), 1]).flat(),
      );
    }
    ball.parent = node;
    ball.position.set(2 * (i % 4) - 3, 0, 3 * (i >> 2) - 1.5);
    ball.rotation.set(i, 2 * i, 0);
    if (scaling && i > 3) ball.scaling.fromArray(scaling);
    balls.push(ball);
  }
  const plain = await shootWhenReady(scene);
  for (const material of normalMap ? materials : []) material.bumpTexture = ripples(scene);
  if (shadows) new ShadowGenerator(256, sun).getShadowMap()!.renderList = [...balls];
  // A sun fits its shadow map to the casters' boxes, which merging changes.
  Object.assign(sun, { shadowFrustumSize: 14, shadowMinZ: -10, shadowMaxZ: 20 });

  const draws = () => {
    const start = calls.drawElements;
    shoot(scene);
    return calls.drawElements - start;
  };
  await scene.whenReadyAsync(true);
  const [before, drawsBefore] = [await shootWhenReady(scene), draws()];
  const merge = new MergeGroup(node).merge();
  await scene.whenReadyAsync(true);
  const [after, drawsAfter] = [await shootWhenReady(scene), draws()];
  node.setEnabled(false);
  const result = {
    merged: merge.sources.length,
    changed: countChanged(before, after),
    covered: countChanged(after, shoot(scene)),
    changedByTraits: countChanged(plain, before),
    drawsBefore,
    drawsAfter,
  };
  scene.dispose();
  return result;
}

Object.assign(window, { compare });
