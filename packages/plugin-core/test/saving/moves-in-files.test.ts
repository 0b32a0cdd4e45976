import { saveLevel } from "@babylon-portals/core";
import { moveNode } from "@babylon-portals/core/edit";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { convertStage } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { add, group } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";
import { Stage } from "../support/stage.js";

async function open(bytes: Uint8Array) {
  const scene = createScene();
  await appendGlb(bytes, scene);
  return convertStage(new Stage(scene.getMeshById("__root__")!));
}

/** Moves a vase from a turned shelf in the hall to the study, in a file that `change` has added to. */
async function saveMovedVase(change: (json, vase: number) => void) {
  const shelf = group("shelf", [crate("vase", [0.5, 0, 0])], { position: [2, 1, 2], rotation: [0, 0.4, 0] });
  const file = parseGltfFile(await writeGlb(add(flat(), "room_hall", shelf)));
  const vase = file.json.nodes!.findIndex(({ name }) => name === "vase");
  change(file.json, vase);
  const bytes = writeGltfFile(file);
  const { stage, manager } = await open(bytes);
  const place = stage.mesh("vase").computeWorldMatrix(true).clone();
  moveNode(manager, stage.mesh("vase"), stage.node("room_study"));
  const saved = saveLevel(manager, bytes);
  const { messages } = (await validateBytes(saved)).issues;
  expect(messages.filter(({ severity }) => severity === 0)).toEqual([]);
  return { saved, json: parseGltfFile(saved).json, vase, place };
}

function animate(json, target: object, output: object): void {
  const input = { type: "SCALAR", componentType: 5126, count: 1, min: [0], max: [0] };
  const first = json.accessors.push(input, { count: 1, ...output }) - 2;
  const samplers = [{ input: first, output: first + 1, interpolation: "STEP" }];
  json.animations = [{ channels: [{ sampler: 0, target }], samplers }];
}

test.each<[string, (json, vase: number) => void]>([
  [
    "morph weights",
    (json, node) => {
      const [primitive] = json.meshes[json.nodes[node].mesh].primitives;
      primitive.targets = [{ POSITION: primitive.attributes.POSITION }];
      animate(json, { node, path: "weights" }, { type: "SCALAR", componentType: 5126 });
    },
  ],
  [
    "visibility",
    (json, node) => {
      (json.extensionsUsed ??= []).push("KHR_node_visibility", "KHR_animation_pointer");
      json.nodes[node].extensions = { KHR_node_visibility: { visible: true } };
      const pointer = `/nodes/${node}/extensions/KHR_node_visibility/visible`;
      const target = { path: "pointer", extensions: { KHR_animation_pointer: { pointer } } };
      animate(json, target, { type: "SCALAR", componentType: 5121 });
    },
  ],
])("a moved node with animated %s is saved in its place", async (_, change) => {
  const { saved, place } = await saveMovedVase(change);
  const { m } = (await open(saved)).stage.mesh("vase").computeWorldMatrix(true);
  m.forEach((value, i) => expect(value).toBeCloseTo(place.m[i], 4));
});

test("the coarser levels of detail of a moved node stay in place too", async () => {
  const { json, vase } = await saveMovedVase((json, index) => {
    const { mesh, translation } = json.nodes[index];
    const ids = [json.nodes.push({ name: "coarse vase", mesh, translation }) - 1];
    json.nodes[index].extensions = { MSFT_lod: { ids } };
    (json.extensionsUsed ??= []).push("MSFT_lod");
  });
  const coarse = json.nodes!.find(({ name }) => name === "coarse vase")!;
  expect(coarse.matrix).toEqual(json.nodes![vase].matrix!.map((value) => expect.closeTo(value, 4)));
});

/** Takes the vase from its shelf to the top of the level's scene, and gives its own scene what `top` chooses. */
function addSecondScene(json, vase: number, top: "vase" | "stand"): void {
  delete json.nodes.find(({ name }) => name === "shelf").children;
  const shared = top === "vase" ? vase : json.nodes.push({ name: "stand", children: [vase] }) - 1;
  json.scenes[0].nodes.push(shared);
  json.scenes.push({ name: "showroom", nodes: [shared] });
}

test.each(["vase", "stand"] as const)("another scene that lists the %s still shows the vase", async (top) => {
  const { json, vase } = await saveMovedVase((json, index) => addSecondScene(json, index, top));
  const nodes = json.nodes!;
  const tops = json.scenes![1].nodes!.map((index) => nodes[index]);
  expect(tops.map(({ name }) => name)).toEqual([top]);
  expect(top === "vase" ? tops[0] : nodes[tops[0].children![0]]).toMatchObject({
    mesh: nodes[vase].mesh,
    translation: [0.5, 0, 0],
  });
  expect(nodes.find(({ name }) => name === "room_study")!.children).toContain(vase);
});

test("a scene that shares the whole level gets the move, and no copy", async () => {
  const { json } = await saveMovedVase(({ scenes }) => scenes.push({ nodes: [...scenes[0].nodes] }));
  expect(json.scenes![1].nodes).toEqual(json.scenes![0].nodes);
});

test("a move is refused by name if another scene would need a copy of what an extension names", async () => {
  const saving = saveMovedVase((json, node) => {
    addSecondScene(json, node, "stand");
    json.extensions = { ACME_spin: { node } };
  });
  await expect(saving).rejects.toThrow(/"vase" is in the scene "showroom" too.*ACME_spin/);
});
