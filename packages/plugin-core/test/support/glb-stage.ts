import { appendGlb } from "./levels/append-glb.js";
import type { LevelNode } from "./levels/level-node.js";
import { type GlbOptions, writeGlb } from "./levels/write-glb.js";
import { createScene } from "./scenes.js";
import { Stage, type StageOptions } from "./stage.js";

/** As `stageLevel`, but by way of a real .glb and Babylon's loader. */
export async function stageGlb(level: LevelNode, options: StageOptions & GlbOptions = {}): Promise<Stage> {
  const scene = createScene(options.handedness);
  await appendGlb(await writeGlb(level, options), scene);
  return new Stage(scene.getTransformNodeByName(level.name)!, options.projection);
}
