import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { changeSettings, extrasOf } from "../../babylon/extras.js";
import { hasNoMeshes } from "../../babylon/nodes.js";
import type { FoundSpace, Layout } from "../../finding/model.js";
import { nameKey } from "../../format/names.js";
import { NODE_PROPERTIES, PORTAL_PROPERTIES, ROOM_PROPERTIES } from "../../format/properties.js";
import { toExtras, type Extras } from "../../format/settings.js";
import { areaVector, frameAround, intoPlane } from "../../geometry/polygon.js";
import { average, normalize, type Vec3 } from "../../geometry/vector.js";

/** Digits after the point. Metres are kept to a ten-thousandth of the proof's tolerance, and normals as well at 200 m. */
const [LENGTH_DIGITS, NORMAL_DIGITS] = [8, 10];

export interface FoundNodes {
  /** A group for each storey, and the outdoor room. */
  readonly tops: TransformNode[];
  readonly rooms: Map<FoundSpace, TransformNode>;
}

/** Makes empty nodes whose extras describe a layout. One unit of each is a metre. */
export class NodeMaker {
  constructor(
    private readonly scene: Scene,
    private readonly parent: Node | null,
    private readonly layout: Layout,
  ) {}

  /** `givenNames` are those of the rooms that are there already. */
  addAll(givenNames: readonly string[]): FoundNodes {
    const tops: TransformNode[] = [];
    const taken = new Set(givenNames.map(nameKey));
    const storeys = new Map<number | null, TransformNode>();
    const names = new Map<FoundSpace, string>();
    const rooms = new Map<FoundSpace, TransformNode>();
    for (const space of this.layout.spaces.toSorted(byStoreyAndName)) {
      const { storey } = space;
      names.set(space, takeName(space, taken));
      if (storey !== null && !storeys.has(storey)) {
        storeys.set(storey, this.add(`roomgroup_storey${storey}`, undefined, "roomgroup", {}));
        tops.push(storeys.get(storey)!);
      }
      rooms.set(space, this.addRoom(space, names.get(space)!, storeys.get(storey)));
      if (storey === null) tops.push(rooms.get(space)!);
    }
    for (const { from, to, corners } of this.layout.doorways)
      this.addPortal(rooms.get(from)!, typeof to === "number" ? givenNames[to] : names.get(to)!, corners);
    return { tops, rooms };
  }

  addRoom({ cells }: FoundSpace, name: string, group?: Node): TransformNode {
    const numbers = cells.flatMap((planes) => [
      ...planes.map((value, i) => rounded(value, i % 4 < 3 ? NORMAL_DIGITS : LENGTH_DIGITS)),
      0,
      0,
      0,
      0,
    ]);
    return this.add(`room_${name}`, group, "room", toExtras(ROOM_PROPERTIES, { cells: numbers }));
  }

  /** The corners are anticlockwise about the way out of the room. */
  addPortal(room: Node, linkedRoom: string, corners: readonly Vec3[]): void {
    const frame = frameAround(average(corners), normalize(areaVector(corners)));
    const points = corners
      .flatMap((corner) => intoPlane(frame, corner))
      .map((value) => rounded(value, LENGTH_DIGITS));
    const extras = toExtras(PORTAL_PROPERTIES, { linkedRoom, points });
    const node = this.add(`portal_${linkedRoom}`, room, "portal", extras);
    const [u, v] = [new Vector3(...frame.u), new Vector3(...frame.v)];
    const turn = new Matrix();
    Matrix.FromXYZAxesToRef(u, v, u.cross(v), turn);
    node.rotationQuaternion = Quaternion.FromRotationMatrix(turn).normalize();
    node.position.fromArray(frame.origin);
  }

  private add(
    name: string,
    above: Node | undefined,
    role: "room" | "portal" | "roomgroup",
    extras: Extras,
  ): TransformNode {
    const node = retiredNode(name, above ?? this.parent) ?? new TransformNode(name, this.scene);
    node.parent = above ?? this.parent;
    node.position.setAll(0);
    node.rotation = Vector3.Zero();
    node.scaling.setAll(above ? 1 : this.layout.unitsPerMetre);
    changeSettings(node, { ...toExtras(NODE_PROPERTIES, { role }), ...extras });
    return node;
  }
}

/** A name for a space whose key is not among those taken. It is then added to them. */
export function takeName(space: FoundSpace, taken: Set<string>): string {
  let name = space.name || "room";
  for (let copy = 2; taken.has(nameKey(name)); copy++) name = `${space.name}_${copy}`;
  taken.add(nameKey(name));
  return name;
}

/** An empty node of a file that an earlier search made. Using it again keeps the file from growing, and paths in edit files unique. */
function retiredNode(name: string, parent: Node | null): TransformNode | undefined {
  return parent
    ?.getChildren<TransformNode>()
    .find(
      (node) =>
        node.name === name && extrasOf(node)?.[NODE_PROPERTIES.role.key] === "none" && hasNoMeshes(node),
    );
}

function rounded(value: number, digits: number): number {
  return Math.round(value * 10 ** digits) / 10 ** digits + 0;
}

function byStoreyAndName(a: FoundSpace, b: FoundSpace): number {
  const padded = ({ name }: FoundSpace): string => name.replace(/\d+/g, (digits) => digits.padStart(8, "0"));
  return (
    (a.storey ?? 1e9) - (b.storey ?? 1e9) || Number(padded(a) > padded(b)) - Number(padded(a) < padded(b))
  );
}
