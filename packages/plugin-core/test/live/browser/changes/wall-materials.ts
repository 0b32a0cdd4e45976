// Changes to the material of a wall, after which it may no longer hide the next room.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { all, type Change, disposing, materialOf, set, setWrites, type Undo, wallChange } from "./change.js";

const DISCARDING_SHADER = {
  vertexSource: `attribute vec3 position; uniform mat4 worldViewProjection;
    void main() { gl_Position = worldViewProjection * vec4(position, 1.0); }`,
  fragmentSource: `void main() { if (mod(gl_FragCoord.x, 4.0) < 2.0) discard; gl_FragColor = vec4(1.0); }`,
};

function setting(name: string, values: Partial<StandardMaterial>, traits?: Partial<Change>): Change {
  return wallChange(name, (wall) => set(materialOf(wall), values), traits);
}

/** Half opaque and half clear. */
function grating(scene: Scene): RawTexture {
  const bytes = new Uint8Array([255, 255, 255, 255, 255, 255, 255, 0]);
  const texture = RawTexture.CreateRGBATexture(
    bytes,
    2,
    1,
    scene,
    false,
    false,
    Constants.TEXTURE_NEAREST_SAMPLINGMODE,
  );
  return Object.assign(texture, { hasAlpha: true, wrapU: Constants.TEXTURE_WRAP_ADDRESSMODE });
}

function glass(scene: Scene): StandardMaterial {
  return Object.assign(new StandardMaterial("glass", scene), { alpha: 0.3 });
}

/** Draws all but the first triangle with another material. */
function splitMaterials(wall: Mesh, other: Material | null): Undo {
  const material = new MultiMaterial("two parts", wall.getScene());
  material.subMaterials = [wall.material, other];
  const [vertices, indices] = [wall.getTotalVertices(), wall.getTotalIndices()];
  wall.releaseSubMeshes();
  new SubMesh(0, 0, vertices, 0, 3, wall);
  new SubMesh(1, 0, vertices, 3, indices - 3, wall);
  const joinAgain = () => {
    wall.releaseSubMeshes();
    new SubMesh(0, 0, vertices, 0, indices, wall);
  };
  return all(joinAgain, set(wall, { material }));
}

export const WALL_MATERIAL_CHANGES: Change[] = [
  setting("blended", { alpha: 0.4 }, { alsoBeforeConversion: true }),
  setting("additive", { transparencyMode: Material.MATERIAL_ALPHABLEND, alphaMode: Constants.ALPHA_ADD }),
  setting("wireframe", { wireframe: true }, { alsoBeforeConversion: true }),
  setting("points", { pointsCloud: true, pointSize: 2 }),
  setting("no depth writes", { disableDepthWrite: true }),
  setting("no colour writes", { disableColorWrite: true }),
  setting("depth test never passes", { depthFunction: Constants.NEVER }),
  setting("depth test always passes", { depthFunction: Constants.ALWAYS }, { mayNotShow: true }),
  setting("z offset", { zOffset: 500, zOffsetUnits: 200_000 }),
  setting("logarithmic depth", { useLogarithmicDepth: true }, { mayNotShow: true }),
  setting("front faces culled", { cullBackFaces: false }),
  setting("material's side orientation reversed", { sideOrientation: Material.ClockWiseSideOrientation }),
  setting("two-sided", { backFaceCulling: false }, { mayNotShow: true }),
  setting("depth pre-pass", { needDepthPrePass: true }, { mayNotShow: true }),
  ...(["clipPlane", "clipPlane6"] as const).map((key) =>
    wallChange(`cut by ${key}`, (wall, { inView, forward }) =>
      set(materialOf(wall), { [key]: Plane.FromPositionAndNormal(inView, forward) }),
    ),
  ),
  wallChange("stencilled out", (wall) =>
    set(materialOf(wall).stencil, { enabled: true, func: Constants.EQUAL, funcRef: 77 }),
  ),
  wallChange(
    "alpha-tested",
    (wall, { scene }) =>
      set(materialOf(wall), {
        diffuseTexture: grating(scene),
        useAlphaFromDiffuseTexture: true,
        transparencyMode: Material.MATERIAL_ALPHATEST,
      }),
    { alsoBeforeConversion: true },
  ),
  wallChange("opacity texture", (wall, { scene }) =>
    set(materialOf(wall), { opacityTexture: grating(scene) }),
  ),
  wallChange("swapped for glass", (wall, { scene }) => set(wall, { material: glass(scene) }), {
    alsoBeforeConversion: true,
  }),
  wallChange("a shader that discards", (wall, { scene }) => {
    const options = { attributes: ["position"], uniforms: ["worldViewProjection"] };
    const material = new ShaderMaterial("slats", scene, DISCARDING_SHADER, options);
    return all(disposing(material), set(wall, { material }));
  }),
  wallChange("glass in a multi-material", (wall, { scene }) => splitMaterials(wall, glass(scene)), {
    alsoBeforeConversion: true,
  }),
  wallChange("an empty slot in a multi-material", (wall) => splitMaterials(wall, null)),
  wallChange("all writes off in a material hook", (wall, { scene }) => {
    const engine = scene.getEngine();
    const observers = [
      materialOf(wall).onBindObservable.add(() => setWrites(engine, false)),
      materialOf(wall).onUnBindObservable.add(() => setWrites(engine, true)),
    ];
    return () => observers.forEach((observer) => observer.remove());
  }),
];
