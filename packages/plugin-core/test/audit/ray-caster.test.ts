import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { RayCaster } from "../../src/geometry/ray-caster.js";
import { surfaceOf } from "../../src/babylon/mesh-geometry.js";
import { randomLevel, randomPointIn } from "../support/levels/random-level.js";
import { Random, seeds } from "../support/random.js";
import { stageLevel } from "../support/stage.js";

test.each(seeds(3, 60))("in level %i, rays end where Babylon's picking says", (seed) => {
  const { root, plan } = randomLevel(seed, { placement: "turned" });
  const stage = stageLevel(root);
  const caster = new RayCaster();
  for (const mesh of stage.scene.meshes) {
    mesh.computeWorldMatrix(true);
    caster.add(mesh, (mesh.sourceMesh ?? mesh).geometry, surfaceOf(mesh));
  }
  const random = new Random(seed);
  for (let i = 0; i < 200; i++) {
    const origin = stage.toWorld(randomPointIn(random, random.pick(plan.rooms), plan, 0.1));
    const direction = new Vector3(
      random.between(-1, 1),
      random.between(-1, 1),
      random.between(-1, 1),
    ).normalize();
    caster.cast(origin.asArray(), direction.asArray(), Infinity, true);
    expect(caster.distance).toBeCloseTo(
      stage.scene.pickWithRay(new Ray(origin, direction, 1000)).distance,
      3,
    );
  }
});
