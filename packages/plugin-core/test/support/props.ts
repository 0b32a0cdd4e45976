import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { ParticleSystem } from "@babylonjs/core/Particles/particleSystem.js";
import "@babylonjs/core/Particles/particleSystemComponent.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** A group, not yet playing, that moves nodes along one axis in a second. The scene then steps 16 ms a frame. */
export function slide(nodes: TransformNode[], axis: "x" | "y" | "z", by: number): AnimationGroup {
  const scene = nodes[0].getScene();
  scene.useConstantAnimationDeltaTime = true;
  const group = new AnimationGroup("slide", scene);
  for (const node of nodes) {
    const animation = new Animation("slide", `position.${axis}`, 60, Animation.ANIMATIONTYPE_FLOAT);
    animation.setKeys([
      { frame: 0, value: node.position[axis] },
      { frame: 60, value: node.position[axis] + by },
    ]);
    group.addTargetedAnimation(animation, node);
  }
  return group;
}

/** A started system of long-lived particles. */
export function spray(scene: Scene, emitter: AbstractMesh | Vector3): ParticleSystem {
  scene.useConstantAnimationDeltaTime = true;
  const system = new ParticleSystem("spray", 500, scene);
  system.particleTexture = RawTexture.CreateRGBATexture(new Uint8Array(4), 1, 1, scene);
  // The null engine compiles no shader for particles and uploads no texture, so it would wait for ever.
  system.isReady = () => true;
  system.render = () => system.getActiveCount();
  system.emitter = emitter;
  system.emitRate = 200;
  system.minLifeTime = system.maxLifeTime = 100;
  system.start();
  return system;
}
