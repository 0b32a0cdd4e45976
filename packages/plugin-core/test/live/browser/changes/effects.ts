// Ways in which a mesh shows although a wall is in front of it.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { HighlightLayer } from "@babylonjs/core/Layers/highlightLayer.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Rendering/boundingBoxRenderer.js";
import "@babylonjs/core/Rendering/edgesRenderer.js";
import "@babylonjs/core/Rendering/outlineRenderer.js";
import { all, type Change, change, disposing, materialOf, set, type Target } from "./change.js";
import { newBox } from "./props.js";

const LOADS = { loadsShaders: true };

function glow(
  name: string,
  choose: (layer: GlowLayer, target: Target) => void,
  traits?: Partial<Change>,
): Change {
  const apply = (target: Target) => {
    const layer = new GlowLayer("glow", target.scene, { mainTextureFixedSize: 32, blurKernelSize: 8 });
    choose(layer, target);
    return all(disposing(layer), set(materialOf(target.prop), { emissiveColor: Color3.White() }));
  };
  return change(`glow: ${name}`, apply, { ...LOADS, ...traits });
}

function highlight(name: string, choose: (layer: HighlightLayer, target: Target) => void): Change {
  const apply = (target: Target) => {
    const layer = new HighlightLayer("highlight", target.scene, { mainTextureFixedSize: 32 });
    layer.addMesh(target.prop, Color3.Green());
    choose(layer, target);
    return disposing(layer);
  };
  return change(`highlight: ${name}`, apply, { ...LOADS, mayNotShow: true });
}

export const EFFECT_CHANGES: Change[] = [
  change("x-ray: a later rendering group", ({ prop }) => set(prop, { renderingGroupId: 1 })),
  ...(["ALWAYS", "GREATER", "GEQUAL", "NOTEQUAL"] as const).map((test) =>
    change(`x-ray: depth test ${test}`, ({ prop }) =>
      set(materialOf(prop), { depthFunction: Constants[test], alpha: 0.9 }),
    ),
  ),
  change("x-ray: z offset", ({ prop }) => set(materialOf(prop), { zOffsetUnits: -2_000_000 })),
  change("x-ray: logarithmic depth", ({ prop }) => set(materialOf(prop), { useLogarithmicDepth: true })),
  change("x-ray: a material for the camera's pass", ({ scene, camera, prop }) => {
    const material = Object.assign(new StandardMaterial("x-ray", scene), {
      depthFunction: Constants.ALWAYS,
      alpha: 0.9,
    });
    prop.setMaterialForRenderPass(camera.renderPassId, material);
    return () => prop.setMaterialForRenderPass(camera.renderPassId, undefined);
  }),
  change("x-ray: depth test off in a render hook", ({ scene, prop }) => {
    const engine = scene.getEngine();
    const observers = [
      prop.onBeforeDrawObservable.add(() => engine.setDepthBuffer(false)),
      prop.onAfterRenderObservable.add(() => engine.setDepthBuffer(true)),
    ];
    return all(set(prop, { visibility: 0.9 }), () => observers.forEach((observer) => observer.remove()));
  }),
  change("outline: wide", ({ prop }) => set(prop, { renderOutline: true, outlineWidth: 3 }), LOADS),
  change("outline: overlay", ({ prop }) => set(prop, { renderOverlay: true }), {
    ...LOADS,
    mayNotShow: true,
  }),
  change(
    "outline: edges",
    ({ prop }) => {
      prop.enableEdgesRendering();
      return all(() => void prop.disableEdgesRendering(), set(prop, { edgesWidth: 40 }));
    },
    { ...LOADS, mayNotShow: true },
  ),
  change("bounding box: of one mesh", ({ prop }) => set(prop, { showBoundingBox: true }), LOADS),
  change("bounding box: of all meshes", ({ scene }) => set(scene, { forceShowBoundingBoxes: true }), LOADS),
  glow("of all meshes", () => {}, { mayNotShow: true }),
  glow("of included meshes only", (layer, { prop }) => layer.addIncludedOnlyMesh(prop)),
  glow("with the wall excluded", (layer, { walls }) => walls.forEach((wall) => layer.addExcludedMesh(wall))),
  highlight("of a hidden prop", () => {}),
  highlight("with the wall excluded", (layer, { walls }) =>
    walls.forEach((wall) => layer.addExcludedMesh(wall)),
  ),
  change(
    "shadow: of a hidden prop",
    ({ scene, prop, walls, forward }) => {
      // The sun lights the camera's side of the wall. Its depth range is reversed, so the prop behind shades that side.
      const sun = new DirectionalLight("sun", forward.add(new Vector3(0.1, -0.1, 0.1)), scene);
      Object.assign(sun, { position: prop.position.clone(), shadowMinZ: 10, shadowMaxZ: -10 });
      const generator = new ShadowGenerator(64, sun).addShadowCaster(prop);
      return all(disposing(generator, sun), set(walls[0], { receiveShadows: true }));
    },
    LOADS,
  ),
  change(
    "mirror: before the wall",
    (target) => {
      const { scene, inView, forward } = target;
      const glass = newBox(target, inView);
      glass.scaling = Vector3.One().scale(3).subtract(forward.multiply(forward).scale(2.99));
      const mirror = new MirrorTexture("mirror", 64, scene);
      mirror.mirrorPlane = Plane.FromPositionAndNormal(inView, forward);
      mirror.renderListPredicate = (mesh) => mesh !== glass;
      glass.material = Object.assign(new StandardMaterial("glass", scene), { reflectionTexture: mirror });
      return disposing(mirror, glass);
    },
    LOADS,
  ),
];
