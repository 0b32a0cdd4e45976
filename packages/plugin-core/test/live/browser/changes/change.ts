import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

export type Undo = () => void;

/** What a change may act on. The camera stands in one room, and faces the wall to the next. */
export interface Target {
  readonly scene: Scene;
  readonly camera: Camera;
  /** The two sides of that wall, the camera's side first. In a tiled wall, one tile of each. */
  readonly walls: readonly Mesh[];
  /** A box in the next room, behind the wall. */
  readonly prop: Mesh;
  /** A free place between the camera and the wall. */
  readonly inView: Vector3;
  /** From the prop to `inView`. */
  readonly offset: Vector3;
  /** The unit vector through the wall, away from the camera. */
  readonly forward: Vector3;
}

/** One thing that an app does to a scene. It must do the same to every scene that it is given. */
export interface Change {
  readonly name: string;
  apply(target: Target): Undo;
  /** It is also tried before the level is converted or baked. */
  readonly alsoBeforeConversion?: boolean;
  /** Each scene loads its shaders asynchronously, so the first frame after it cannot be compared. */
  readonly loadsShaders?: boolean;
  /** It makes Babylon's own picture depend on earlier frames or miss later changes, so sequences leave it out. */
  readonly onlyAlone?: boolean;
  /** It need not change the picture. Every other change must, or its test would prove nothing. */
  readonly mayNotShow?: boolean;
}

type Traits = Omit<Change, "name" | "apply">;

export function change(name: string, apply: Change["apply"], traits: Traits = {}): Change {
  return { name, apply, ...traits };
}

/** A change to both sides of the wall. */
export function wallChange(
  name: string,
  apply: (wall: Mesh, target: Target) => Undo,
  traits?: Traits,
): Change {
  return change(`wall: ${name}`, (target) => all(...target.walls.map((wall) => apply(wall, target))), traits);
}

/** Undoes several steps, the last one first. */
export function all(...undos: Undo[]): Undo {
  return () => [...undos].reverse().forEach((undo) => undo());
}

export function set<T extends object>(object: T, values: Partial<T>): Undo {
  const before = Object.fromEntries(Object.keys(values).map((key) => [key, object[key as keyof T]]));
  Object.assign(object, values);
  return () => void Object.assign(object, before);
}

/** Writes into the position, which sets no dirty flag on the node as assigning a new vector would. */
export function move(node: { position: Vector3 }, by: Vector3): Undo {
  const before = node.position.clone();
  node.position.addInPlace(by);
  return () => void node.position.copyFrom(before);
}

export function disposing(...things: { dispose(): void }[]): Undo {
  return () => things.forEach((thing) => thing.dispose());
}

export function materialOf(mesh: Mesh): StandardMaterial {
  return mesh.material as StandardMaterial;
}

export function setWrites(engine: AbstractEngine, isOn: boolean): void {
  engine.setColorWrite(isOn);
  engine.setDepthWrite(isOn);
}
