import { expect, test } from "@jest/globals";
import { add } from "../../../plugin-core/test/support/levels/level-node.js";
import { portal } from "../../../plugin-core/test/support/levels/room-kit.js";
import { flat, flatDoor } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { openLevel } from "./workshop.js";

async function openTwins(edited: string) {
  const level = add(flat(), "room_study", portal("portal_kitchen*twin", flatDoor(1), -1));
  const { editor, manager } = await openLevel(await writeGlb(level));
  const listed = manager.portals.find(({ twin }) => twin)!;
  const [one, other] = edited === "listed" ? [listed, listed.twin!] : [listed.twin!, listed];
  return { editor, manager, history: editor.history, one, other };
}

test.each(["listed", "folded"])("closing the %s twin closes both, as one step", async (edited) => {
  const { editor, history, one, other } = await openTwins(edited);
  editor.set(one.node, "portal", { active: false });
  expect([history.isUnsaved(one.node), history.isUnsaved(other.node)]).toEqual([true, true]);
  history.undo();
  expect([one.active, other.active, history.hasUnsavedEdits]).toEqual([true, true, false]);
});

test.each(["listed", "folded"])(
  "an edit to the %s twin alone leaves the other out of the history",
  async (edited) => {
    const { editor, history, one, other } = await openTwins(edited);
    editor.set(one.node, "portal", { margin: 0.25 });
    other.margin = 0.5;
    expect([history.isUnsaved(one.node), history.isUnsaved(other.node)]).toEqual([true, false]);
    history.undo();
    expect([one.margin, other.margin, history.hasUnsavedEdits]).toEqual([0, 0.5, false]);
  },
);

test("flipping all portals flips both twins, as one step", async () => {
  const { editor, manager, history } = await openTwins("listed");
  const facingInward = () =>
    manager.diagnostics
      .filter(({ code }) => code === "portal-facing-inward")
      .map(({ node }) => node!.name)
      .sort();
  editor.portals.flipAll();
  expect(facingInward()).toEqual(["portal_kitchen", "portal_kitchen*twin", "portal_study"]);
  history.undo();
  expect([facingInward(), history.hasUnsavedEdits]).toEqual([[], false]);
});
