import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** An angle that swings about `middle`, in radians. */
type Sway = readonly [middle: number, amplitude: number];
type Joint = readonly [part: string, axis: "x" | "z", walk: Sway, wave: Sway];

/** Both gestures set every joint, so that neither leaves a limb where the other had it. */
const JOINTS: readonly Joint[] = [
  ["left leg", "x", [0, 0.55], [0, 0]],
  ["right leg", "x", [0, -0.55], [0, 0]],
  ["left arm", "x", [0, -0.7], [0, 0.1]],
  ["right arm", "x", [0, 0.7], [0.5, 0]],
  ["right arm", "z", [0, 0], [-2.1, 0.4]],
  ["body", "z", [0, 0.05], [0, 0.02]],
  ["head", "z", [0, -0.09], [-0.16, 0.05]],
];
const FRAMES = 16;
const FRAMES_PER_SECOND = 20;

export type Gesture = "walk" | "wave";

/** A looping animation group for the parts below a robot's node. */
export function createGesture(robot: TransformNode, gesture: Gesture): AnimationGroup {
  const group = new AnimationGroup(`${robot.name} ${gesture}`, robot.getScene());
  for (const [name, axis, walk, wave] of JOINTS) {
    const [part] = robot.getChildMeshes(true, (node) => node.name === name);
    // The loader leaves a quaternion, which would override the angles.
    part.rotationQuaternion = null;
    const [middle, amplitude] = gesture === "walk" ? walk : wave;
    const animation = new Animation(
      name,
      `rotation.${axis}`,
      FRAMES_PER_SECOND,
      Animation.ANIMATIONTYPE_FLOAT,
    );
    animation.setKeys(
      Array.from({ length: FRAMES + 1 }, (_, frame) => ({
        frame,
        value: middle + amplitude * Math.sin((2 * Math.PI * frame) / FRAMES),
      })),
    );
    animation.enableBlending = true;
    animation.blendingSpeed = 0.08;
    group.addTargetedAnimation(animation, part);
  }
  return group;
}
