import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { FLOAT32_ERROR, transformBox } from "../geometry/box.js";
import type { WorldParts } from "../world/world-core.js";
import type { PartDrawer } from "./part-drawer.js";
import { RoomTest } from "./room-test.js";

/** Finds the parts of a mesh that the view last culled may see. */
export class PartCuller {
  /** These two count up until they are reset. A mesh is occluded if occluders hid all that was left of it. */
  meshesOccluded = 0;
  trianglesOccluded = 0;
  private readonly rooms: RoomTest;
  private readonly matrix = new Float64Array(16);
  private readonly box = new Float64Array(6);

  constructor(private readonly world: WorldParts) {
    this.rooms = new RoomTest(world.store, world.culler);
  }

  /** Adds to the drawers' visible parts. False if none is seen where this mesh, or instance, stands. */
  cull(mesh: AbstractMesh, object: number, drawers: readonly PartDrawer[]): boolean {
    const { m } = mesh.computeWorldMatrix();
    for (let i = 0; i < 16; i++) this.matrix[i] = m[i];
    this.rooms.begin(object);
    const mayBeOccluded = !this.world.store.unoccluded.has(object);
    const { trianglesOccluded } = this;
    let isSeen = false;
    for (let i = 0; i < drawers.length; i++) if (this.cullTree(drawers[i], mayBeOccluded)) isSeen = true;
    if (!isSeen && this.trianglesOccluded > trianglesOccluded) this.meshesOccluded++;
    return isSeen;
  }

  private cullTree({ visible, trianglesPerItem }: PartDrawer, mayBeOccluded: boolean): boolean {
    const { box } = this;
    const { view, occlusion } = this.world.culler;
    const { boxes, ends, sizes } = visible.tree;
    let isSeen = false;
    for (let node = 0; node < ends.length;) {
      const isPart = ends[node] === node + 1;
      this.placeBox(boxes, node * 6);
      // Rooms are asked only about parts: a box that touches a hidden room may hold a part that is in no room.
      if (!view.frustum.touches(box, 0) || (isPart && this.rooms.hides(box))) {
        node = ends[node];
      } else if (mayBeOccluded && occlusion?.hidesBox(box, 0)) {
        this.trianglesOccluded += sizes[node] * trianglesPerItem;
        node = ends[node];
      } else {
        if (isPart) visible.add(node);
        isSeen ||= isPart;
        node++;
      }
    }
    return isSeen;
  }

  /** Sets `box` to a node's box in the world, grown by the GPU's rounding at that distance from the origin. */
  private placeBox(boxes: Float32Array, at: number): void {
    const { box } = this;
    transformBox(boxes, at, this.matrix, box);
    const error = (Math.abs(box[0]) + Math.abs(box[1]) + Math.abs(box[2])) * FLOAT32_ERROR;
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -error : error;
  }
}
