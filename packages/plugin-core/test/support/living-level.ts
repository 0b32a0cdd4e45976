import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { RoomManager, setPortalMode } from "@babylon-portals/core";
import { unloadIntoContainer } from "./containers.js";
import type { ManagerOptions } from "./converted.js";
import { boxAround, centreOf, grow, type Point } from "./levels/boxes.js";
import type { LevelNode } from "./levels/level-node.js";
import { randomLevel, randomPointIn } from "./levels/random-level.js";
import type { Plan, PlannedLink, PlannedRoom } from "./levels/random-plan.js";
import { block } from "./levels/room-kit.js";
import { type Pose, poseInRoom } from "./poses.js";
import { Random } from "./random.js";
import { retry } from "./retry.js";
import { HANDEDNESSES } from "./scenes.js";
import { type Stage, stageLevel } from "./stage.js";

/** A room that lent its wall to a neighbour would take it along when unloaded, and unseal the level. */
const UNSHARED_WALLS = [
  "back-to-back sheets",
  "spaced sheets",
  "spaced two-sided sheets",
  "solid walls",
] as const;

const MAX_UNLOADED = 3;
/** Enough to reach into a bound that stops short of its walls, so that a shut leaf is in the rooms that see it. */
const LEAF_OVERHANG = 0.06;

/** What a change was, and where it is best seen. */
export interface Change {
  text: string;
  at?: Point;
}

/** A random level that a game is played in. It stays sealed: the doors of a room are shut while it is away. */
export class LivingLevel {
  readonly stage: Stage;
  readonly manager: RoomManager;
  readonly plan: Plan;
  private readonly random: Random;
  private readonly blueprints = new Map<PlannedRoom, LevelNode>();
  private readonly unloaded = new Map<PlannedRoom, AssetContainer | null>();
  private readonly leaves: TransformNode[];
  private readonly cart: TransformNode;
  private spawned: TransformNode[] = [];
  private spawnCount = 0;

  constructor(seed: number, options: ManagerOptions) {
    this.random = new Random(seed);
    const { root, plan } = randomLevel(seed, {
      size: [3, 1 + (seed % 2), 2],
      walls: UNSHARED_WALLS[seed % 4],
    });
    this.plan = plan;
    for (const room of plan.rooms) {
      const names = [`room_${room.label}`, `${room.label}-room`];
      const blueprint = root.children!.find(({ name }) => names.includes(name));
      if (blueprint) this.blueprints.set(room, blueprint);
    }
    // Rooms are built one by one, so that none holds the source of another's instances.
    const blueprints = [...this.blueprints.values()];
    const children = root.children!.filter((child) => !blueprints.includes(child));
    this.stage = stageLevel({ ...root, children }, { handedness: this.random.pick(HANDEDNESSES) });
    for (const blueprint of blueprints) this.stage.add("level", blueprint);

    this.leaves = plan.links.map(({ opening }, index) => {
      const extras = { portal_mode: "roaming" };
      const leaf = this.stage.add("level", block(`leaf ${index}`, grow(opening, LEAF_OVERHANG), { extras }));
      leaf.setEnabled(false);
      return leaf;
    });
    this.cart = new TransformNode("cart", this.stage.scene);
    this.cart.parent = this.stage.root;
    this.manager = new RoomManager(this.stage.scene, options);
    this.manager.convert();
  }

  get roamers(): TransformNode[] {
    return (this.spawned = this.spawned.filter((node) => !node.isDisposed()));
  }

  /** Makes one random change, while everything that roams takes a step. */
  change(): Change {
    for (const { position } of [...this.roamers, this.cart]) {
      position.x += this.random.between(-0.2, 0.2);
      position.z += this.random.between(-0.2, 0.2);
    }
    const changes = [
      () => this.spawn(),
      () => this.spawn(),
      () => this.teleport(),
      () => this.reparent(),
      () => this.disposeOne(),
      () => this.swingDoor(),
      () => this.swingDoor(),
      () => this.unload(),
      () => this.load(),
    ];
    return retry("a change that can be made", () => this.random.pick(changes)() || null);
  }

  /** A pose in a room that is loaded; more often than not, close to a point and looking at it. */
  pose(at?: Point): Pose {
    const rooms = this.plan.rooms.filter((room) => !this.unloaded.has(room));
    const anywhere = () =>
      retry("a pose in a loaded room", () => {
        const pose = poseInRoom(this.random, this.plan, 0.6);
        const holds = ({ min, max }: { min: Point; max: Point }) =>
          pose.eye.every((value, axis) => value > min[axis] && value < max[axis]);
        return rooms.some(({ cells }) => cells.some(holds)) ? pose : null;
      });
    if (!at || this.random.chance(0.3)) return anywhere();
    const distance = (eye: Point) => Math.hypot(...eye.map((value, axis) => value - at[axis]));
    const eyes = Array.from({ length: 4 }, () => anywhere().eye);
    return { eye: eyes.sort((a, b) => distance(a) - distance(b))[0], target: at };
  }

  /** Whether a mesh is part of the building and its furniture, and has never moved. */
  isFixture(name: string): boolean {
    return !/^(spawn|leaf) /.test(name);
  }

  private somewhere(): Point {
    const { random, plan } = this;
    if (random.chance(0.3)) return centreOf(random.pick(plan.links).opening);
    return random.chance(0.1) ? [-3, 1, -3] : randomPointIn(random, random.pick(plan.rooms), plan, 0);
  }

  private someParent(): TransformNode {
    const rooms = [...this.blueprints].filter(([room]) => !this.unloaded.has(room));
    return this.random.pick([this.stage.root, this.cart, this.stage.node(this.random.pick(rooms)[1].name)]);
  }

  private put(node: TransformNode, parent: TransformNode, at: Point): void {
    node.parent = parent;
    node.position.fromArray(at).subtractInPlace(parent === this.cart ? parent.position : Vector3.Zero());
  }

  private placeOf({ parent, position }: TransformNode): Point {
    return (parent === this.cart ? position.add(this.cart.position) : position).asArray();
  }

  private spawn(): Change {
    const at = this.somewhere();
    const extent = boxAround(at, this.random.between(0.2, 1.2));
    const node = this.stage.add("level", block(`spawn ${this.spawnCount++}`, extent));
    this.put(node, this.someParent(), at);
    const mode = this.random.pick([null, null, "roaming", "dynamic"] as const);
    // A dynamic mesh shapes its room's hull, which would then depend on where it stood at the time.
    node.metadata = { gltf: { extras: { include_in_bound: false } } };
    if (mode) setPortalMode(node, mode);
    this.spawned.push(node);
    return { text: `spawn ${node.name} (${mode}) below ${node.parent!.name}`, at };
  }

  private teleport(): Change | null {
    const node = this.random.pick(this.roamers);
    if (!node) return null;
    const at = this.somewhere();
    this.put(node, node.parent as TransformNode, at);
    return { text: `teleport ${node.name}`, at };
  }

  private reparent(): Change | null {
    const node = this.random.pick(this.roamers);
    if (!node) return null;
    const at = this.placeOf(node);
    this.put(node, this.someParent(), at);
    return { text: `reparent ${node.name} to ${node.parent!.name}`, at };
  }

  private disposeOne(): Change | null {
    const furniture = this.stage.scene.meshes.filter(({ name }) => /crate|plank/.test(name));
    const node = this.random.pick(this.random.chance(0.4) ? this.roamers : furniture);
    if (!node) return null;
    const at = this.placeOf(node);
    node.dispose();
    return { text: `dispose ${node.name}`, at };
  }

  private swingDoor(): Change | null {
    const usable = this.plan.links.filter(
      ({ low, high }) => !this.unloaded.has(low) && !this.unloaded.has(high),
    );
    const shut = usable.filter((link) => this.leafOf(link).isEnabled());
    const link = this.random.pick(this.random.chance(0.7) ? shut : usable);
    if (!link) return null;
    const open = this.leafOf(link).isEnabled();
    this.leafOf(link).setEnabled(!open);
    const pattern = new RegExp(`\\*${this.plan.links.indexOf(link)}(-portal)?$`);
    this.manager.portals.find(({ node }) => pattern.test(node.name))!.active = open;
    return { text: `${open ? "open" : "shut"} ${this.leafOf(link).name}`, at: centreOf(link.opening) };
  }

  private leafOf(link: PlannedLink): TransformNode {
    return this.leaves[this.plan.links.indexOf(link)];
  }

  private unload(): Change | null {
    const [room, { name }] = this.random.pick([...this.blueprints]);
    const holdsHut = this.plan.rooms.some(({ outer }) => outer === room);
    const limit = Math.min(MAX_UNLOADED, this.blueprints.size - 2);
    if (holdsHut || this.unloaded.has(room) || this.unloaded.size >= limit) return null;
    for (const link of this.plan.links) {
      if (link.low === room || link.high === room) this.leafOf(link).setEnabled(true);
    }
    const node = this.stage.node(name);
    for (const roamer of this.roamers) if (roamer.parent === node) roamer.parent = this.stage.root;
    const container = this.random.chance(0.5) ? unloadIntoContainer(node) : null;
    if (!container) node.dispose();
    this.unloaded.set(room, container);
    return { text: `${container ? "put away" : "dispose"} ${name}`, at: centreOf(room.cells[0]) };
  }

  private load(): Change | null {
    const room = this.random.pick([...this.unloaded.keys()]);
    if (!room) return null;
    const [container, blueprint] = [this.unloaded.get(room), this.blueprints.get(room)!];
    if (container) container.addAllToScene();
    else this.stage.add("level", blueprint);
    this.unloaded.delete(room);
    return { text: `${container ? "put back" : "build"} ${blueprint.name}`, at: centreOf(room.cells[0]) };
  }
}
