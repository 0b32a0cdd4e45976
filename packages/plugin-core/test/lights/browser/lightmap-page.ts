import { applyLightmap, mergeRooms, RoomManager } from "@babylon-portals/core";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { aim, createCamera } from "../../support/cameras.js";
import { HEIGHT, newScene, shootWhenReady, WIDTH } from "./studio.js";

/** Grey above and black below, so that a flipped image shows. */
function pageOf(grey: number): string {
  const canvas = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
  const context = canvas.getContext("2d")!;
  context.fillRect(0, 0, 8, 8);
  context.fillStyle = `rgb(${grey} ${grey} ${grey})`;
  context.fillRect(0, 0, 8, 4);
  return canvas.toDataURL();
}

/** Four tiles of one half-red material: two on page 0, one on page 1, and one with no lightmap. Gives their reds at each step. */
async function lightTiles(kind: "standard" | "pbr") {
  const scene = newScene(false);
  const camera = createCamera(scene);
  aim(camera, new Vector3(0, 6, -0.01), Vector3.Zero());
  const colour = new Color3(0.5, 0, 0);
  const material =
    kind === "standard"
      ? Object.assign(new StandardMaterial("paint", scene), {
          diffuseColor: colour,
          specularColor: Color3.Black(),
        })
      : Object.assign(new PBRMaterial("paint", scene), {
          albedoColor: colour.toLinearSpace(),
          metallic: 0,
          metallicF0Factor: 0,
          roughness: 1,
        });
  const room = new TransformNode("room_hall", scene);
  const xs = [-3, -1, 1, 3];
  xs.forEach((x, i) => {
    const tile = Object.assign(CreateGround(`tile ${i}`, { width: 1.8, height: 1.8 }, scene), {
      material,
      parent: room,
    });
    tile.position.x = x;
    if (i < 3) tile.setVerticesData("uv2", [0.4, 0.2, 0.6, 0.2, 0.4, 0.3, 0.6, 0.3]);
    if (i < 3) tile.metadata = { gltf: { extras: { lightmap_page: i >> 1 } } };
  });
  const lamp = Object.assign(new HemisphericLight("baked", Vector3.Up(), scene), { intensity: 0.2 });
  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  const reds = async () => {
    await scene.whenReadyAsync();
    const pixels = await shootWhenReady(scene);
    return xs.map(
      (x) =>
        pixels[
          ((HEIGHT / 2) * WIDTH + Math.round(WIDTH / 2 + ((x / 6) * HEIGHT) / 2 / Math.tan(camera.fov / 2))) *
            4
        ],
    );
  };

  const before = await reds();
  const lightmap = applyLightmap(scene, [pageOf(136), pageOf(68)], { bakedLights: [lamp] });
  await lightmap.loaded;
  const baked = await reds();
  const torch = Object.assign(new HemisphericLight("torch", Vector3.Up(), scene), { intensity: 0.2 });
  const withTorch = await reds();
  torch.dispose();
  const merge = mergeRooms(manager);
  const merged = await reds();
  merge.undo();
  lightmap.dispose();
  const result = { before, baked, withTorch, merged, mergedCount: merge.sources.length, after: await reds() };
  scene.dispose();
  return result;
}

function failures() {
  const scene = newScene(false);
  const attempt = async (pages: string | string[]) => {
    try {
      return await applyLightmap(scene, pages).loaded;
    } catch (error) {
      return (error as Error).message;
    }
  };
  const tile = Object.assign(CreateGround("tile", {}, scene), {
    material: new StandardMaterial("paint", scene),
  });
  const none = attempt(pageOf(1));
  tile.setVerticesData("uv2", tile.getVerticesData("uv")!);
  return Promise.all([none, attempt([]), attempt("data:image/png;base64,AAAA")]);
}

Object.assign(window, { lightTiles, failures });
