import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { validateBytes } from "gltf-validator";
import { runs } from "../../../plugin-core/test/support/damage.js";
import { Contents, sumsOf, sumsOfNodes } from "./contents.js";
import { addAttribute, furnishedFlat, STORAGES, withJson } from "./samples.js";
import { WRITERS } from "./writers.js";

/** A double would round this. In parsed JSON it is a marked string, which is written as a number. */
const LONG_ID = "18446744073709551557";
const SINGULARS = {
  nodes: "node",
  meshes: "mesh",
  accessors: "accessor",
  bufferViews: "bufferView",
  materials: "material",
};
const LISTS = Object.keys(SINGULARS);

const choice = fc.noBias(fc.nat(999));
/** An extension or an extra on any object, which names any other by a key that says so, by a bare number or by a pointer. */
const decoration = fc.record({
  isExtension: fc.boolean(),
  ownerList: fc.constantFrom(...LISTS, "primitives", "primitives", "nodes", "scenes", "buffers", "root"),
  owner: choice,
  list: fc.constantFrom(...LISTS),
  target: choice,
  style: fc.constantFrom("key", "number", "pointer"),
});
const decoratedLevel = fc.record({
  storage: fc.noBias(fc.constantFrom(...STORAGES)),
  form: fc.constantFrom("glb", "gltf"),
  attributes: fc.array(fc.tuple(choice, fc.constantFrom("_WETNESS", "_FEATURE_ID_0", "COLOR_0")), {
    maxLength: 3,
  }),
  decorations: fc.array(decoration, { minLength: 3, maxLength: 10, size: "max" }),
});

const itemsOf = (json, list) =>
  list === "root"
    ? [json]
    : list === "primitives"
      ? json.meshes.flatMap((mesh) => mesh.primitives)
      : json[list];

async function build({ storage, attributes, decorations }) {
  const plain = await furnishedFlat(storage, {
    change(document) {
      const count = document.getRoot().listNodes().length;
      for (const [node, name] of attributes) addAttribute(document, node % count, name);
    },
  });
  const marks = [];
  const bytes = withJson(plain, (json) => {
    decorations.forEach(({ isExtension, ownerList, owner, list, target, style }, i) => {
      const [name, owners, index] = [`ACME_mark${i}`, itemsOf(json, ownerList), target % json[list].length];
      const reference = {
        key: { [SINGULARS[list]]: index },
        number: { links: [{ to: index }] },
        pointer: { path: `/${list}/${index}` },
      }[style];
      const data = { id: `\u0000number:${LONG_ID}`, ...reference };
      (owners[owner % owners.length][isExtension ? "extensions" : "extras"] ??= {})[name] = data;
      if (isExtension) (json.extensionsUsed ??= []).push(name);
      marks.push({ name, data, isExtension, ownerList, list, index, style });
    });
  });
  return { bytes, marks };
}

/** Compression may round positions again, by far less than this. */
const near = (sums) =>
  Object.fromEntries(Object.entries(sums).map(([key, value]) => [key, expect.closeTo(value, 1)]));

/** What an item stands for. `wrap` turns sums into a matcher. */
function meaningOf(contents: Contents, list: string, index: number, wrap = (sums) => sums) {
  const root = contents.document.getRoot();
  switch (list) {
    case "nodes":
      return [contents.nodes[index].getName(), wrap(sumsOfNodes([contents.nodes[index]]))];
    case "meshes":
      return wrap(sumsOf([[root.listMeshes()[index]]]));
    case "accessors":
      return Array.from(root.listAccessors()[index].getArray());
    case "bufferViews":
      return contents.bytesOfView(index);
    default:
      return contents.json[list][index];
  }
}

function expectSameMeaning(before: Contents, after: Contents, mark) {
  const { name, data, isExtension, ownerList, list, index, style } = mark;
  const carries = (item) => item[isExtension ? "extensions" : "extras"]?.[name];
  const [oldOwners, newOwners] = [before, after].map(({ json }) => itemsOf(json, ownerList));
  expect(newOwners.map(carries).filter(Boolean)).toContainEqual(data);

  // What is drawn with it is drawn with it still.
  const drawnWith = ({ json, nodes }: Contents) =>
    nodes.filter((_, node) => {
      const mesh = json.meshes[json.nodes[node].mesh];
      return mesh && [mesh, ...mesh.primitives].some(carries);
    });
  expect(sumsOfNodes(drawnWith(after))).toEqual(near(sumsOfNodes(drawnWith(before))));
  if (isExtension && LISTS.includes(ownerList)) {
    expect(meaningOf(after, ownerList, newOwners.findIndex(carries))).toEqual(
      meaningOf(before, ownerList, oldOwners.findIndex(carries), near),
    );
  }
  // An extension on a primitive may number its vertices.
  if (isExtension && ownerList === "primitives") {
    const positions = (contents, owners) =>
      meaningOf(contents, "accessors", owners.find(carries).attributes.POSITION);
    expect(positions(after, newOwners)).toEqual(positions(before, oldOwners));
  }

  // In extras, a node keeps only its index and its name, and a bare number is not taken for an index.
  if (!isExtension && list === "nodes")
    expect(after.json.nodes[index].name).toBe(before.json.nodes[index].name);
  else if (isExtension || style !== "number")
    expect(meaningOf(after, list, index)).toEqual(meaningOf(before, list, index, near));
}

/** The validator does not know meshopt, and so faults the buffer that has no data. */
async function errorsIn(bytes: Uint8Array) {
  const { messages } = (await validateBytes(bytes, { maxIssues: 0 })).issues;
  return messages.filter(({ severity }) => severity === 0).map(({ code }) => code);
}

test.each(Object.entries(WRITERS))(
  "%s keeps a level valid, and its unknown extensions, extras and attributes meaning the same",
  async (_, write) => {
    await fc.assert(
      fc.asyncProperty(decoratedLevel, async (description) => {
        const { bytes, marks } = await build(description);
        const [before, after] = [
          await Contents.of(bytes),
          await Contents.of((await write(bytes, description.form)).bytes),
        ];
        expect(await errorsIn(after.bytes)).toEqual([]);
        expect(sumsOfNodes(after.nodes)).toEqual(near(sumsOfNodes(before.nodes)));
        expect(after.json.extensionsUsed).toEqual(before.json.extensionsUsed);
        expect(Buffer.from(after.bytes).toString("latin1")).toMatch(new RegExp(`"id": ?${LONG_ID}\\b`));
        for (const mark of marks) expectSameMeaning(before, after, mark);
      }),
      { ...runs(12), endOnFailure: true },
    );
  },
  600_000,
);

test.each(Object.entries(WRITERS))(
  "%s refuses by name a level that requires what it does not know",
  async (_, write) => {
    const bytes = withJson(await furnishedFlat(), (json) => {
      json.extensionsUsed = json.extensionsRequired = ["ACME_geometry"];
    });
    await expect(write(bytes)).rejects.toThrow(/requires ACME_geometry/);
  },
);
