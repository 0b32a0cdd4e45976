import { RoomManager, type OccluderOptions, type RoomManagerOptions } from "@babylon-portals/core";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { setOrthographicWidth } from "../support/cameras.js";
import { box, type Point } from "../support/levels/boxes.js";
import { group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { cuboid, rectangle, type Shape } from "../support/levels/shapes.js";
import { type Stage, stageLevel, type StageOptions } from "../support/stage.js";

export const EYE: Point = [0, 0, -10];
export const ORIGIN: Point = [0, 0, 0];

export const cubeShape = (size: number): Shape =>
  cuboid(box([-size / 2, -size / 2, -size / 2], [size / 2, size / 2, size / 2]));

export const cube = (name: string, position: Point, size = 0.5): LevelNode =>
  mesh(name, cubeShape(size), { position });

/** A rectangle at z = 0 that faces the eye. */
export const panel = (left: number, bottom: number, right: number, top: number): Shape =>
  rectangle(box([left, bottom, 0], [right, top, 0]), 2, -1);

export const wall = (name = "wall", rest: Partial<LevelNode> = {}): LevelNode =>
  mesh(name, panel(-3, -3, 3, 3), rest);

export const square = (half: number): Vector2[] =>
  [
    [-half, -half],
    [half, -half],
    [half, half],
    [-half, half],
  ].map(([x, y]) => new Vector2(x, y));

/** No rooms: some nodes about the origin, with a `crate` behind that and a `post` off to one side. */
export const yardLevel = (...nodes: LevelNode[]): LevelNode =>
  group("level", [...nodes, cube("crate", [0, 0, 5]), cube("post", [-7, 0, 5])]);

/** Seen from `EYE`, and not yet converted. Occluders never rest in it, unless the options say so. */
export function yard(nodes: LevelNode[] = [], options: StageOptions & RoomManagerOptions = {}) {
  const { handedness, projection, ...managerOptions } = options;
  return manage(stageLevel(yardLevel(...nodes), { handedness, projection }), managerOptions);
}

export function manage(stage: Stage, options: RoomManagerOptions = {}) {
  const { scene } = stage;
  const manager = new RoomManager(scene, { occlusionBackOff: false, ...options });
  setOrthographicWidth(stage.camera, 24);
  stage.look(EYE, ORIGIN);
  return {
    stage,
    scene,
    manager,
    /** Renders a frame. */
    shows: (name = "crate") => stage.drawn().includes(name),
    codes: () => manager.diagnostics.map(({ code }) => code),
    meshNamed: (name: string) => stage.mesh(name) as Mesh,
    paint: (name: string, settings: Partial<StandardMaterial> = {}) =>
      (stage.mesh(name).material = Object.assign(new StandardMaterial("paint", scene), settings)),
    /** An occluder on a node of its own. */
    place: (occluder: OccluderOptions, position: Point = ORIGIN) => {
      const node = new TransformNode("shield", scene);
      node.parent = stage.root;
      node.position.fromArray(position);
      return manager.createOccluder(node, occluder);
    },
  };
}

export type Yard = ReturnType<typeof manage>;

export async function bakedYard(...given: Parameters<typeof yard>): Promise<Yard> {
  const made = yard(...given);
  await made.manager.bakeOccluders();
  return made;
}
