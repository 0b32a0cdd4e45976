import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import validator from "gltf-validator";
import { DOWN_THE_FLAT, flat, houseInField } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { Random, seeds } from "../../../plugin-core/test/support/random.js";
import { HANDEDNESSES } from "../../../plugin-core/test/support/scenes.js";
import { NEW_SHAPES } from "../../src/editing/occluder-edits.js";
import { cornersOf } from "../../src/editing/occluder-shape.js";
import { yard } from "../yard.js";
import { describeLevel, openLevel, type Workshop } from "./workshop.js";

function editAtRandom({ editor, manager, stage }: Workshop, random: Random): void {
  const { portals, rooms, history } = editor;
  const room = random.pick(manager.rooms);
  const portal = random.pick(manager.portals) ?? portals.add(room);
  const mesh = random.pick(
    stage.scene.meshes.filter((each) => each.isVisible && each.getTotalVertices() > 0),
  );
  const nudge = () => random.between(-0.3, 0.3);
  const corner = Math.floor(random.next() * portal.points.length);
  const withPoints = (change: () => void) => () => {
    if (room.points.length === 0) rooms.generatePoints(room);
    change();
  };
  random.pick([
    () => portals.dragPoint(portal, corner, portal.points[corner].add(new Vector2(nudge(), nudge()))),
    () => portals.addPoint(portal, corner),
    () => portals.removePoint(portal, corner),
    () => portals.move(portal, new Vector3(0, nudge(), nudge())),
    () => portals.turn(portal, Vector3.Up(), nudge()),
    () => portals.flip(portal),
    () => portals.link(portal, random.pick([null, ...manager.rooms])),
    () => portals.link(portals.add(room), random.pick(manager.rooms.filter((other) => other !== room))),
    () => editor.remove(portal),
    () => editor.set(portal.node, "portal", { active: random.chance(0.5), twoWay: random.chance(0.5) }),
    () => editor.set(portal.node, "portal", { margin: random.pick([null, 0.25]) }),
    withPoints(() => rooms.movePoint(room, 0, room.points[0].add(new Vector3(nudge(), nudge(), nudge())))),
    withPoints(() => rooms.addPoint(room, 1)),
    () => rooms.revertToAutomatic(room),
    () => editor.set(room.node, "room", { simplify: random.pick([null, 0, 1]) }),
    () =>
      manager.roomGroups.map(({ node }) => editor.set(node, "roomGroup", { priority: random.pick([1, 2]) })),
    () => editor.set(mesh, "node", { portalMode: random.pick([null, "roaming", "ignore"]) }),
    () => editor.setOptions({ defaultPortalMargin: random.pick([null, 0.1]) }),
    () => history.undo(),
    () => history.redo(),
  ])();
}

async function editOccludersAtRandom({ editor, manager, stage }: Workshop, random: Random): Promise<void> {
  const { occluders, baking, history } = editor;
  const nudge = () => random.between(-0.3, 0.3);
  const offset = () => new Vector3(nudge(), nudge(), nudge());
  const add = () => {
    stage.look([random.between(1, 5), 1.5, random.between(1, 5)], [6, 1, 3]).drawn();
    return occluders.add(random.pick(NEW_SHAPES));
  };
  const occluder = random.pick(manager.occluders) ?? add();
  const { node, shape, spheres, holePoints } = occluder;
  const rim =
    shape === "polygon" && (holePoints.length === 0 || random.chance(0.5)) ? "points" : "holePoints";
  const corners = cornersOf(occluder, rim);
  const [corner, sphere] = [corners, spheres].map(({ length }) => Math.floor(random.next() * length));
  const plain = stage.scene.meshes.filter(
    (mesh) => mesh.isVisible && mesh.getTotalVertices() > 0 && !editor.entityOn(mesh),
  );
  const ofRims = [
    () => occluders.dragPoint(occluder, rim, corner, corners[corner].add(new Vector2(nudge(), nudge()))),
    () => occluders.addPoint(occluder, rim, corner),
    () => occluders.removePoint(occluder, rim, corner),
    () => occluders.removeHole(occluder),
  ];
  const ofSpheres = [
    () => occluders.setSphere(occluder, sphere, { center: offset(), radius: 0.2 + nudge() }),
    () => occluders.addSphere(occluder, sphere),
    () => occluders.removeSphere(occluder, sphere),
  ];
  await random.pick([
    ...(shape === "spheres" ? ofSpheres : corners.length > 0 ? ofRims : []),
    add,
    () => occluders.makeFrom(random.pick(plain)),
    () => occluders.addHole(occluder),
    () => occluders.resize(occluder, random.pick([0, 1, 2]), 1 + nudge()),
    () => occluders.moveTo(occluder, node.getWorldMatrix().getTranslation().add(offset())),
    () => occluders.turn(occluder, Vector3.Right(), nudge()),
    () => occluders.centreNode(occluder),
    () => editor.set(node, "occluder", { shape: random.pick(NEW_SHAPES), twoWay: random.chance(0.5) }),
    () => editor.set(node, "occluder", { active: random.chance(0.5) }),
    () => editor.setOptions({ maxOccluders: random.pick([null, 8]) }),
    () => editor.remove(occluder),
    () => baking.bake(),
    () => baking.clear(),
    () => history.undo(),
    () => history.redo(),
  ])();
}

test.each(seeds(Number(process.env.SEEDS ?? 6)))(
  "edits save, export and undo whole, with seed %d",
  async (seed) => {
    const random = new Random(seed);
    const levels = [() => flat({ spacing: 0.25 }), houseInField, () => yard({ withOccluders: true })];
    const original = await writeGlb(levels[Math.floor(seed / 2) % 3]());
    const shop = await openLevel(original, HANDEDNESSES[seed % 2]);
    const untouched = describeLevel(shop);
    for (let step = 0; step < 50; step++) {
      try {
        if (shop.manager.rooms.length > 0 && random.chance(0.5)) editAtRandom(shop, random);
        else await editOccludersAtRandom(shop, random);
      } catch (error) {
        expect(error).toBeInstanceOf(RangeError);
      }
    }
    const edited = describeLevel(shop);
    expect(edited).not.toEqual(untouched);
    const saved = shop.editor.save(original);
    expect((await validator.validateBytes(saved)).issues.numErrors).toBe(0);

    for (const handedness of HANDEDNESSES) {
      const reloaded = await openLevel(saved, handedness);
      expect(describeLevel(reloaded)).toEqual(edited);
      if (handedness === HANDEDNESSES[seed % 2]) {
        expect(reloaded.stage.look(...DOWN_THE_FLAT).drawn()).toEqual(
          shop.stage.look(...DOWN_THE_FLAT).drawn(),
        );
      }
      for (const source of [shop, reloaded]) {
        const fresh = await openLevel(original, handedness);
        expect(fresh.editor.applyEdits(source.editor.exportEdits()).unmatched).toEqual([]);
        expect(describeLevel(fresh)).toEqual(edited);
        fresh.editor.history.undo();
        expect(describeLevel(fresh)).toEqual(untouched);
      }
    }
    const { history } = shop.editor;
    for (let step = 0; step < 1000 && history.undoLabel !== null; step++) history.undo();
    expect(history.undoLabel).toBeNull();
    expect(describeLevel(shop)).toEqual(untouched);
  },
);
