import type { RoomManager } from "@babylon-portals/core";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { CascadedShadowGenerator } from "@babylonjs/core/Lights/Shadows/cascadedShadowGenerator.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { ReflectionProbe } from "@babylonjs/core/Probes/reflectionProbe.js";
import { aim, createCamera } from "../../support/cameras.js";
import type { Point } from "../../support/levels/boxes.js";
import { appendGlb } from "../../support/levels/append-glb.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_transmission.js";
import type { FilmSet } from "./set.js";
import { MAX_WAITS } from "./studio.js";

export type Pose = [eye: Point, target: Point];

export interface Case {
  /** The first shows every witness. */
  poses: Pose[];
  /** Meshes that change the picture by being in the list of a target. */
  witnesses: [RenderTargetTexture, AbstractMesh][];
  onConverted?(manager: RoomManager): void;
}

/** In the first room with its back to the door, at the floor on which the door's light falls. */
const AT_LIT_FLOOR: Pose = [
  [5.5, 2, 3],
  [2, 0, 3],
];
const AT_DOOR: Pose = [
  [1, 1.6, 2],
  [6, 0.5, 3],
];
const AT_CORNER: Pose = [
  [5, 1, 1],
  [0, 0.2, 4],
];
const FAR_AWAY: Pose = [
  [26, 1.5, 3],
  [30, 1, 4],
];
const POSES = [AT_LIT_FLOOR, FAR_AWAY, AT_DOOR, AT_CORNER];
const LAMP = new Vector3(10, 2, 3);

const addPillar = (set: FilmSet) => set.addBlock("pillar", 1, [7.4, 0, 2.9], [7.6, 3, 3.1]);

function spotThroughDoor(set: FilmSet, filter = ShadowGenerator.FILTER_NONE) {
  const pillar = addPillar(set);
  const light = new SpotLight("spot", LAMP, new Vector3(-1, -0.25, 0), 1.4, 1, set.scene);
  light.shadowMinZ = 0.5;
  light.shadowMaxZ = 14;
  const generator = new ShadowGenerator(128, light);
  generator.filter = filter;
  const map = set.castAll(generator);
  return { poses: POSES, witnesses: [[map, pillar]] as Case["witnesses"], generator, map, pillar };
}

function pointLamp(set: FilmSet): RenderTargetTexture {
  const light = new PointLight("bulb", LAMP, set.scene);
  light.shadowMinZ = 0.1;
  light.shadowMaxZ = 30;
  return set.castAll(new ShadowGenerator(64, light));
}

function roofUnderSun(set: FilmSet, generatorFor: (sun: DirectionalLight) => ShadowGenerator): Case {
  const sun = new DirectionalLight("sun", new Vector3(-0.15, -1, 0.1), set.scene);
  sun.position.set(15, 10, 3);
  const map = set.castAll(generatorFor(sun));
  const straightDown: Pose = [
    [3, 2, 3],
    [2.5, 0, 3],
  ];
  return { poses: [straightDown, ...POSES], witnesses: [[map, set.mesh("r0 ceiling")]] };
}

/** The camera faces the first room's west wall, and sees the lit floor and the rooms behind it only in the mirror there. */
function mirrorOnWall(set: FilmSet, isSubMaterial: boolean): Case {
  const { map, pillar } = spotThroughDoor(set);
  const statue = set.addBlock("statue", 2, [12.5, 0, 2.4], [13, 2.5, 3.6]);
  statue.material = Object.assign(new StandardMaterial("gold", set.scene), {
    emissiveColor: Color3.Yellow(),
  });
  const mirror = new MirrorTexture("mirror", 256, set.scene);
  mirror.mirrorPlane = new Plane(-1, 0, 0, 0.2);
  mirror.renderList = [...set.solids];
  const glass = set.addBlock("glass", 0, [0.15, 0.1, 1.5], [0.2, 2.8, 4.5]);
  const silver = new StandardMaterial("silver", set.scene);
  silver.disableLighting = true;
  silver.reflectionTexture = mirror;
  glass.receiveShadows = false;
  glass.material = isSubMaterial
    ? Object.assign(new MultiMaterial("framed", set.scene), { subMaterials: [silver] })
    : silver;
  const close: Pose = [
    [1.2, 1.5, 3],
    [0, 1.3, 3],
  ];
  // The picture is wider than the mirror's texture.
  const withMirrorAtEdge: Pose = [
    [11, 1.45, 1.4],
    [8.7, -0.25, 3.75],
  ];
  return {
    poses: [close, withMirrorAtEdge, ...POSES],
    witnesses: [
      [map, pillar],
      [mirror, statue],
    ],
  };
}

/** A screen far from the lamp shows the lit floor. It is drawn by hand after each frame, so the next frame shows the result. */
function screenDrawnByHand(set: FilmSet): Case {
  const { scene } = set;
  const { map, pillar } = spotThroughDoor(set);
  scene.getLightByName("spot")!.range = 14;
  const target = new RenderTargetTexture("screen", 128, scene);
  const spy = (target.activeCamera = createCamera(scene));
  aim(spy, new Vector3(...AT_LIT_FLOOR[0]), new Vector3(...AT_LIT_FLOOR[1]));
  scene.activeCamera = set.camera;
  target.renderList = [...set.solids];
  const screen = CreatePlane("screen", { size: 1, sideOrientation: Mesh.DOUBLESIDE }, scene);
  screen.position.set(27, 1.5, 4);
  screen.material = Object.assign(new StandardMaterial("screen", scene), {
    disableLighting: true,
    emissiveTexture: target,
  });
  scene.onAfterRenderObservable.add(() => target.render());
  const atScreen: Pose = [
    [27, 1.5, 3],
    [27, 1.5, 4],
  ];
  const awayFromScreen: Pose = [
    [27, 1.5, 3],
    [30, 1.5, 2],
  ];
  // Leaves the map without the pillar, so that it shows if the map is not drawn again.
  const onConverted = () => {
    pillar.isVisible = false;
    map.render();
    pillar.isVisible = true;
  };
  return { poses: [awayFromScreen, atScreen], witnesses: [], onConverted };
}

export const CASES = {
  "a shadow through a door from a pillar out of view": (set) => spotThroughDoor(set),

  "a point light's cube map": (set) => {
    const pillar = addPillar(set);
    return { poses: POSES, witnesses: [[pointLamp(set), pillar]] };
  },

  "a closed door": (set) => {
    const leaf = set.addBlock("leaf", 1, [5.95, 0, 2.3], [6.05, 2.3, 3.7]);
    return {
      poses: POSES,
      witnesses: [[pointLamp(set), leaf]],
      onConverted: ({ portals }) =>
        void (portals.find(({ node }) => node.name === "portal_r1")!.active = false),
    };
  },

  "a roof under a sun": (set) => roofUnderSun(set, (sun) => new ShadowGenerator(128, sun)),

  cascades: (set) =>
    roofUnderSun(set, (sun) => Object.assign(new CascadedShadowGenerator(128, sun), { numCascades: 3 })),

  "a blurred exponential filter": (set) => {
    const made = spotThroughDoor(set, ShadowGenerator.FILTER_BLUREXPONENTIALSHADOWMAP);
    Object.assign(made.generator, { useKernelBlur: true, blurKernel: 8 });
    return made;
  },

  "a PCSS filter": (set) => {
    const made = spotThroughDoor(set, ShadowGenerator.FILTER_PCSS);
    made.generator.filteringQuality = ShadowGenerator.QUALITY_LOW;
    made.generator.contactHardeningLightSizeUVRatio = 0.05;
    return made;
  },

  "two cameras, of which only the second sees the shadow": (set) => {
    const { witnesses } = spotThroughDoor(set);
    const second = createCamera(set.scene);
    aim(second, new Vector3(...AT_LIT_FLOOR[0]), new Vector3(...AT_LIT_FLOOR[1]));
    set.camera.viewport = new Viewport(0, 0, 0.5, 1);
    second.viewport = new Viewport(0.5, 0, 0.5, 1);
    set.scene.activeCameras = [set.camera, second];
    return { poses: [FAR_AWAY, AT_DOOR], witnesses };
  },

  "a mirror that shows a shadow and a third room": (set) => mirrorOnWall(set, false),

  "a mirror in a multi-material": (set) => mirrorOnWall(set, true),

  "a screen that is drawn by hand": screenDrawnByHand,

  "a reflection probe": (set) => {
    const pillar = addPillar(set);
    const probe = new ReflectionProbe("probe", 64, set.scene, false);
    probe.renderList = [...set.solids];
    probe.position.set(5, 1, 3);
    const chrome = new StandardMaterial("chrome", set.scene);
    chrome.disableLighting = true;
    chrome.reflectionTexture = probe.cubeTexture;
    set.addBlock("plate", 0, [0.2, 0.2, 2], [0.3, 2.5, 4]).material = chrome;
    const atPlate: Pose = [
      [2, 1.3, 3],
      [0, 1.3, 3],
    ];
    return { poses: [atPlate, AT_CORNER], witnesses: [[probe.cubeTexture, pillar]] };
  },

  "glTF transmission": async (set) => {
    await appendGlb(new Uint8Array(await (await fetch("pane.glb")).arrayBuffer()), set.scene);
    // The loader's helper sorts the meshes that came with the file on a timer.
    const { textures } = set.scene;
    const target = textures.find(({ name }) => name === "opaqueSceneTexture") as RenderTargetTexture;
    const pane = set.mesh("pane");
    for (let waits = 0; !pane.material!.hasTexture(target); waits++) {
      if (waits === MAX_WAITS) throw new Error("The pane was never given its refraction texture.");
      await new Promise((resolve) => setTimeout(resolve));
    }
    target.samples = 1;
    // Babylon 9.0 lists only meshes with glTF's own materials.
    target.renderList!.push(...set.solids.filter((mesh) => !target.renderList!.includes(mesh)));
    const throughPane: Pose = [
      [4, 1, 2.5],
      [4, 0.5, 6],
    ];
    return { poses: [throughPane], witnesses: [[target, set.mesh("crate 0")]] };
  },
} satisfies Record<string, (set: FilmSet) => Case | Promise<Case>>;
