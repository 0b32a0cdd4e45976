import { findRooms } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { goTo } from "../../src/view/go-to.js";
import { openLevel } from "./workshop.js";

test("the camera goes inside a found room, and near the house for the outdoor room", async () => {
  const { manager, stage } = await openLevel(await writeGlb(unnamedHouse()), "right");
  const { rooms } = await findRooms(manager, { bakeOccluders: false });
  expect(rooms).toHaveLength(3);
  for (const { room, storey } of rooms) {
    goTo(room);
    const { position } = stage.camera;
    if (storey !== null) expect(manager.roomAt(position)?.name).toBe(room.name);
    else expect(Vector3.Distance(position, new Vector3(7, 1.5, 4))).toBeLessThan(20);
  }
});
