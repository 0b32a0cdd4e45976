import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBoxVertexData } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreatePlaneVertexData } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Pose } from "./scenes.js";

export const MESHES_PER_ROOM = 25;
export const ROOM_SIZE = 8;
const HEIGHT = 3;
const WALL = 0.1;
const DOOR_WIDTH = 1.2;
const DOOR_HEIGHT = 2.1;
const PROPS = 11;

type Triple = readonly [number, number, number];

/**
 * A square floor of rooms. Each has a floor, a ceiling, four walls of three boxes and eleven props,
 * and a door in each inner wall at a seeded place along it.
 */
export class Floor {
  private readonly box: Geometry;
  private readonly quad: Geometry;
  private readonly materials: StandardMaterial[];

  constructor(
    private readonly scene: Scene,
    readonly side: number,
    withPortals = true,
  ) {
    this.box = new Geometry("box", scene, CreateBoxVertexData({ size: 1 }));
    this.quad = new Geometry("quad", scene, CreatePlaneVertexData({ size: 1 }));
    this.materials = Array.from({ length: 8 }, (_, i) => new StandardMaterial(`paint${i}`, scene));
    for (let x = 0; x < side; x++) for (let z = 0; z < side; z++) this.addRoom(x, z, withPortals);
  }

  addRoom(x: number, z: number, withPortals = true): TransformNode {
    const room = new TransformNode(`room_${x}_${z}`, this.scene);
    room.position.set((x + 0.5) * ROOM_SIZE, 0, (z + 0.5) * ROOM_SIZE);
    const half = ROOM_SIZE / 2;
    this.addBox(room, [0, -WALL / 2, 0], [ROOM_SIZE, WALL, ROOM_SIZE]);
    this.addBox(room, [0, HEIGHT + WALL / 2, 0], [ROOM_SIZE, WALL, ROOM_SIZE]);
    for (const alongX of [false, true]) {
      for (const sign of [-1, 1]) {
        const turn = ([along, up, out]: Triple): Triple => (alongX ? [along, up, out] : [out, up, along]);
        const line = (alongX ? z : x) + (sign + 1) / 2;
        const door =
          (mulberry32(line * 7919 + (alongX ? x : z) * 104729 + Number(alongX))() - 0.5) * (ROOM_SIZE - 2);
        const [left, right, out] = [door - DOOR_WIDTH / 2, door + DOOR_WIDTH / 2, sign * (half - WALL / 2)];
        const sill = line === 0 || line === this.side ? 0 : DOOR_HEIGHT;
        this.addBox(room, turn([(left - half) / 2, HEIGHT / 2, out]), turn([left + half, HEIGHT, WALL]));
        this.addBox(room, turn([(right + half) / 2, HEIGHT / 2, out]), turn([half - right, HEIGHT, WALL]));
        this.addBox(room, turn([door, (HEIGHT + sill) / 2, out]), turn([DOOR_WIDTH, HEIGHT - sill, WALL]));
        if (sign > 0 || sill === 0 || !withPortals) continue;
        const portal = this.addMesh(`portal_${alongX ? `${x}_${z - 1}` : `${x - 1}_${z}`}`, this.quad, room);
        portal.position.set(...turn([door, DOOR_HEIGHT / 2, -half]));
        portal.scaling.set(DOOR_WIDTH, DOOR_HEIGHT, 1);
        portal.rotation.y = alongX ? 0 : Math.PI / 2;
      }
    }
    const random = mulberry32(x * 1000 + z);
    for (let prop = 0; prop < PROPS; prop++) {
      const size: Triple = [0.3 + random() * 0.7, 0.3 + random() * 0.9, 0.3 + random() * 0.7];
      this.addBox(room, [(random() - 0.5) * 6, size[1] / 2, (random() - 0.5) * 6], size);
    }
    return room;
  }

  addBox(parent: TransformNode | null, centre: Triple, size: Triple): Mesh {
    const mesh = this.addMesh("box", this.box, parent);
    mesh.position.set(...centre);
    mesh.scaling.set(...size);
    mesh.material = this.materials[this.scene.meshes.length % this.materials.length];
    return mesh;
  }

  /** Seeded places all over the floor at eye height, looking any way: every frame is a teleport. */
  poses(count: number): Pose[] {
    const random = mulberry32(1);
    const place = (): number => (Math.floor(random() * this.side) + 0.1 + random() * 0.8) * ROOM_SIZE;
    return Array.from({ length: count }, () => {
      const position = new Vector3(place(), 1.6, place());
      const yaw = random() * 2 * Math.PI;
      return {
        position,
        target: position.add(new Vector3(Math.sin(yaw), (random() - 0.5) * 0.3, Math.cos(yaw))),
      };
    });
  }

  private addMesh(name: string, geometry: Geometry, parent: TransformNode | null): Mesh {
    const mesh = new Mesh(name, this.scene, parent);
    geometry.applyToMesh(mesh);
    return mesh;
  }
}

/**
 * Not the shared `Random`: other numbers would move the doors, and the frame times of the floor could then not
 * be compared with those of earlier releases.
 */
function mulberry32(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), seed | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}
