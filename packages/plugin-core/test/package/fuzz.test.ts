// Our own readers, given damaged input: each must give a sound result, or refuse with an error of its own.
import { saveLevel } from "@babylon-portals/core";
import { applyEdits, exportEdits, getSettings, PROPERTIES, setSettings } from "@babylon-portals/core/edit";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { convertLevel, convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { descendants, edit } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { damageTo, jsonDamageTo, runs } from "../support/damage.js";

/** A TypeError or a RangeError would be the runtime's, and would name nothing that the user knows. */
function expectOwnRefusal(read: () => void): void {
  try {
    read();
  } catch (error) {
    expect(error.name).toBe("Error");
    expect(error.message).toMatch(/^(The|This|These|An) .*\.$/s);
  }
}

test("GLB chunks", async () => {
  const bytes = await writeGlb(flat());
  const header = damageTo(bytes.subarray(0, 24)).map((start) =>
    Uint8Array.of(...start, ...bytes.subarray(24)),
  );
  fc.assert(
    fc.property(fc.oneof(header, damageTo(bytes)), (damaged) =>
      expectOwnRefusal(() => {
        const file = parseGltfFile(damaged);
        expect(parseGltfFile(writeGltfFile(file)).json).toEqual(file.json);
      }),
    ),
    runs(600),
  );
});

test("extras", () => {
  const names = descendants(flat()).map(({ name }) => name);
  const keys = Object.values(PROPERTIES).flatMap((table) => Object.values(table).map(({ key }) => key));
  const value = fc.oneof(
    fc.jsonValue(),
    fc.double(),
    fc.array(fc.double(), { maxLength: 12 }),
    fc.integer({ min: -2, max: 9 }),
  );
  const extras = fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 4 });
  fc.assert(
    fc.property(
      fc.dictionary(fc.constantFrom(...names), fc.record({ extras }), { maxKeys: 8 }),
      (changes) => {
        const { stage, diagnostics } = convertLevel(edit(flat(), changes));
        stage.look(...DOWN_THE_FLAT).drawn();
        for (const { message } of diagnostics) expect(message).not.toMatch(/undefined|\[object/);
        stage.scene.getEngine().dispose();
      },
    ),
    runs(150),
  );
});

test("edit files", async () => {
  const { manager, portal, room } = convertStage(await stageGlb(flat()));
  portal("portal_study").margin = 0.25;
  room("room_hall").simplify = 0.1;
  const text = exportEdits(manager);
  const damaged = fc.oneof(
    damageTo(new TextEncoder().encode(text)),
    jsonDamageTo(JSON.parse(text)).map((json) => JSON.stringify(json)),
  );
  fc.assert(
    fc.property(damaged, (file) => {
      expectOwnRefusal(() => applyEdits(manager, file));
      expect(manager.rooms).toHaveLength(3);
    }),
    runs(400),
  );
});

test.each(["occluders", "pvs"] as const)(
  "baked %s are ignored with a diagnostic, and nothing is lost",
  async (kind) => {
    const { stage, manager } = convertStage(await stageGlb(flat()), {
      pvsMode: "full",
      occlusionBackOff: false,
    });
    await manager.bakeOccluders();
    const holder = stage.node("level");
    const sound =
      kind === "pvs"
        ? manager.pvs.serialize()
        : Buffer.from(getSettings(holder, "baked").occluders, "base64");
    const codesWith = (bytes) => {
      setSettings(manager, holder, "baked", { [kind]: Buffer.from(bytes).toString("base64") });
      return manager.diagnostics.map(({ code }) => code);
    };
    stage.look(...DOWN_THE_FLAT);
    fc.assert(
      fc.property(damageTo(sound), (bytes) => {
        fc.pre(Buffer.compare(bytes.subarray(0, sound.length), sound) !== 0);
        expect(codesWith(bytes)).toEqual(["baked-data-ignored"]);
        expect(stage.drawn()).toEqual(expect.arrayContaining(["table", "desk"]));
      }),
      runs(200),
    );
    expect(codesWith(sound)).toEqual([]);
    expect(
      parseGltfFile(saveLevel(manager, await writeGlb(flat()))).json.nodes.some(
        ({ extras }) => extras?.[`baked_${kind}`],
      ),
    ).toBe(true);
  },
);
