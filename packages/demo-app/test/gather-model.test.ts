import { expect, test } from "@jest/globals";
import { gatherModel } from "../src/scenes/gather-model.js";

const filesOf = (contents) =>
  new Map(Object.entries(contents).map(([path, text]) => [path, new File([text], path.split("/").at(-1))]));
const gltf = (...uris) => JSON.stringify({ asset: { version: "2.0" }, images: uris.map((uri) => ({ uri })) });
const imagesOf = async (contents) =>
  JSON.parse(await (await gatherModel(filesOf(contents))).text()).images.map(({ uri }) =>
    atob(uri.split(",")[1]),
  );

test("files are found by path, in any letter case, or by a name that only one has", async () => {
  expect(
    await imagesOf({
      "top/model/house.gltf": gltf(
        "a/wood.png",
        "../b/wood.png",
        "Maps\\BRICK.png",
        "50%.png",
        "gone/t%C3%BCr.png",
      ),
      "top/model/._house.gltf": "",
      "top/model/old/house.gltf": "",
      "top/model/a/wood.png": "first",
      "top/b/wood.png": "second",
      "top/model/maps/brick.png": "third",
      "top/model/50%.png": "fourth",
      "top/tu\u0308r.png": "fifth",
    }),
  ).toEqual(["first", "second", "third", "fourth", "fifth"]);
});

test("a long file is embedded whole", async () => {
  const long = "0123456789".repeat(10_001);
  expect(await imagesOf({ "a.gltf": gltf("a.png"), "a.png": long })).toEqual([long]);
});

test.each([
  [{ "a.png": "", "b.png": "" }, "no .glb or .gltf"],
  [{ "a.gltf": "", "b.GLB": "" }, "several models: a.gltf, b.GLB"],
  [{ "a.gltf": gltf("wood.png"), "x/wood.png": "", "y/wood.png": "" }, "It needs wood.png"],
])("%j is refused", async (contents, message) => {
  await expect(gatherModel(filesOf(contents))).rejects.toThrow(message);
});
