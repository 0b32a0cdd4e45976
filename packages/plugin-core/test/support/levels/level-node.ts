import type { Point } from "./boxes.js";
import type { Shape } from "./shapes.js";

/** A level as plain data, which can be built straight into a scene or written as a .glb. */
export interface LevelNode {
  name: string;
  /** Several shapes are the primitives of one mesh. Nodes that share a shape object are instances. */
  shapes?: Shape[];
  children?: LevelNode[];
  extras?: Record<string, unknown>;
  position?: Point;
  /** Radians about X, Y and Z, as Babylon's `rotation`. */
  rotation?: Point;
  scaling?: Point;
}

export function group(name: string, children: LevelNode[], rest: Partial<LevelNode> = {}): LevelNode {
  return { name, children, ...rest };
}

export function mesh(name: string, shape: Shape, rest: Partial<LevelNode> = {}): LevelNode {
  return { name, shapes: [shape], ...rest };
}

export function descendants(root: LevelNode): LevelNode[] {
  return [root, ...(root.children ?? []).flatMap(descendants)];
}

export function find(root: LevelNode, name: string): LevelNode {
  const found = descendants(root).find((node) => node.name === name);
  if (!found) throw new Error(`The level has no node named ${name}.`);
  return found;
}

/** Changes nodes by name, in place, so that a test shows only how its level differs from a sample. */
export function edit(root: LevelNode, changes: Record<string, Partial<LevelNode>>): LevelNode {
  const targets = Object.entries(changes).map(([name, change]) => [find(root, name), change] as const);
  for (const [node, change] of targets) Object.assign(node, change);
  return root;
}

export function add(root: LevelNode, parentName: string, ...children: LevelNode[]): LevelNode {
  (find(root, parentName).children ??= []).push(...children);
  return root;
}
