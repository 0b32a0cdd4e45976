import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { build } from "esbuild";

/** The files of core that leave code in the bundle of an app that imports these names. */
async function filesFor(names: string[], entry = ""): Promise<string> {
  const { metafile } = await build({
    stdin: {
      contents: `export { ${names.join()} } from "@babylon-portals/core${entry}";`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    bundle: true,
    format: "esm",
    external: ["@babylonjs/*"],
    conditions: ["@babylon-portals/source"],
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? file : [])).join("\n");
}

test.each([
  ["mergeRooms", /src\/merge\//],
  ["splitMeshes", /src\/splitting\//],
  ["findRooms", /src\/finding\/|find-rooms/],
  ["applyLightmap", /lightmap\.ts/],
  ["findRooms", /src\/finding\/|find-rooms\//],
  ["saveLevel", /src\/saving\/|gltf-file/],
  ["VisibilityEnabler", /visibility-enabler/],
])("an app that does not use %s carries none of it", async (name, files) => {
  expect(await filesFor(["RoomManager"])).not.toMatch(files);
  expect(await filesFor(["RoomManager", name])).toMatch(files);
});

test.each([
  ["occludersFeature", /features\/occluders|raster\/|world\/occlusion/],
  ["lightsFeature", /features\/lights/],
  ["gameplayFeature", /features\/gameplay/],
  ["cellsFeature", /features\/cells|world\/cells/],
  ["pvsFeature", /features\/pvs|world\/pvs/],
])("a RoomCuller without %s carries none of it", async (name, files) => {
  expect(await filesFor(["RoomCuller"], "/lean")).not.toMatch(files);
  expect(await filesFor(["RoomCuller", name], "/lean")).toMatch(files);
});
