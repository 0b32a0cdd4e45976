import type { Colour } from "./palette.js";
import { Shape } from "./shape.js";
import { at, boxAround, compose, type Box, type Pose } from "./space.js";
import type { Texture } from "./textures.js";

export interface Finish {
  readonly colour: Colour;
  readonly texture?: Texture;
  readonly roughness?: number;
  /** It shines with its colour and texture instead of reflecting them. */
  readonly glows?: boolean;
}

/** A mesh. Placing the same model twice gives an instance. */
export interface Model {
  readonly name: string;
  readonly shape: Shape;
  readonly finish: Finish;
  readonly bounds: Box;
  /** How brightly it lights the surfaces round it. */
  readonly light?: number;
}

export interface Placement {
  readonly model: Model;
  readonly pose: Pose;
  /** The node's name, where it is not the model's. */
  readonly name?: string;
  readonly extras?: Record<string, unknown>;
}

/** Leaves the colour to the vertices. */
const PAINTED: Finish = { colour: 0xffffff, roughness: 0.7 };

export function model(name: string, shape: Shape, finish: Finish = PAINTED, light?: number): Model {
  return { name, shape, finish, light, bounds: boxAround(shape.positions) };
}

/** Declares a model that is drawn once for each set of arguments, and then reused. */
export function reusable<Args extends unknown[]>(
  name: string,
  draw: (shape: Shape, ...args: Args) => void,
  finish?: Finish,
  light?: number,
): (...args: Args) => Model {
  const variants = new Map<string, Model>();
  return (...args) => {
    const key = JSON.stringify(args);
    let variant = variants.get(key);
    if (!variant) {
      const shape = new Shape();
      draw(shape, ...args);
      variants.set(key, (variant = model(name, shape, finish, light)));
    }
    return variant;
  };
}

export function put(placed: Model, x = 0, y = 0, z = 0, yaw = 0): Placement {
  return { model: placed, pose: at(x, y, z, yaw) };
}

export function moved(pose: Pose, group: readonly Placement[]): Placement[] {
  return group.map((placement) => ({ ...placement, pose: compose(pose, placement.pose) }));
}
