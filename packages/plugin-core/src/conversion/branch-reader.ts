import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { isTakenOut } from "../babylon/babylon-internals.js";
import { extrasOf } from "../babylon/extras.js";
import { mergedMeshes } from "../babylon/merged-meshes.js";
import { movesNode } from "../babylon/mesh-policy.js";
import { isMesh, isTopNode, meshesOf, nearest, walk } from "../babylon/nodes.js";
import { DiagnosticList, type Finding } from "../format/diagnostics.js";
import type { NamingRule } from "../format/names.js";
import { settingMeantBy } from "../format/near-misses.js";
import {
  FORMAT_KEY,
  FORMAT_VERSION,
  keysOf,
  MANAGER_PROPERTIES,
  MERGE_PROPERTIES,
  NODE_PROPERTIES,
} from "../format/properties.js";
import { readSetting, readSettings } from "../format/settings.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { MeshTracker } from "../tracking/mesh-tracker.js";
import type { LevelHooks } from "./level-hooks.js";
import { claimOf, resolveRoles, type Claim } from "./node-roles.js";

/** Turns branches of the scene into rooms, portals, groups and tracked meshes. Reading one again keeps what is still there. */
export class BranchReader {
  private readonly nameFindings = new DiagnosticList<Node>();
  private readonly extrasFindings = new DiagnosticList<Node>();

  readonly mergeGroups = new Set<Node>();
  readonly mergeFindings = new DiagnosticList<Node>();

  constructor(
    private readonly graph: RoomGraph,
    private readonly tracker: MeshTracker,
    private readonly hooks: readonly LevelHooks[],
    private readonly naming: NamingRule,
    private readonly detach: (node: Node) => void,
  ) {}

  /** With `late`, meshes roam unless they bring a room with them. It yields after each node of each pass. */
  *read(roots: readonly Node[], late: boolean): Generator<void> {
    const { graph, tracker } = this;
    const branches = roots.map((root) => {
      const nodes: Node[] = [];
      walk(root, (node) => {
        if (isMesh(node) ? tracker.slots.has(node) : !isTakenOut(node)) nodes.push(node);
      });
      return nodes;
    });
    const nodes = branches.flat();
    for (const node of nodes) this.nameFindings.forget(node);
    const inBranches = new Set(nodes);
    const claims = yield* resolveRoles(nodes, {
      naming: this.naming,
      isOuterRoom: (node) => graph.rooms.has(node) && !inBranches.has(node),
      isLinkTarget: (key) => graph.portals.naming.get(key).length > 0,
      reportOn: (node) => this.nameFindings.resetFor(node),
    });

    const meshes = nodes.filter(isMesh);
    for (const mesh of meshes) tracker.markers.restore(mesh);
    const isTag = (node: Node): boolean =>
      claims.get(node)?.role === "roomGroup" && node.getChildren().length === 0;
    // Tags look for the areas that they name, so they come last.
    for (const node of nodes) if (!isTag(node)) yield this.attach(node, claims.get(node));
    for (const node of nodes) if (isTag(node)) this.attach(node, claims.get(node));

    const holdsRoom = (branch: Node[]): boolean => branch.some((node) => graph.rooms.has(node));
    for (const branch of late ? branches.filter((nodes) => !holdsRoom(nodes)) : []) {
      for (const mesh of branch.filter(isMesh)) if (!mergedMeshes.has(mesh)) tracker.lateMeshes.add(mesh);
    }
    if (!late || branches.some(holdsRoom)) this.noteWhatMoves(nodes);
    for (const mesh of meshes) yield tracker.track(mesh);
    for (const node of nodes.filter(extrasOf)) for (const hooks of this.hooks) hooks.readBakedData?.(node);
  }

  get diagnostics(): Finding<Node>[] {
    return [this.nameFindings, this.extrasFindings, this.mergeFindings].flatMap((list) => list.all);
  }

  /** For a manager that has nothing to merge with. */
  reportUnmerged(): void {
    for (const node of this.mergeGroups) {
      const isMerged = node.getChildren((child) => mergedMeshes.has(child as AbstractMesh)).length > 0;
      const report = this.mergeFindings.resetFor(node);
      if (!isMerged && readSetting(MERGE_PROPERTIES.autoMerge, extrasOf(node)))
        report(
          "merging-not-enabled",
          "is a merge group, but is not merged. Give a RoomManager { merging: mergeOnConversion() }.",
        );
    }
  }

  /** Reads the role of one node alone. */
  readOne(node: Node): void {
    this.attach(node, claimOf(node, this.naming) ?? undefined);
  }

  forget(node: Node): void {
    this.nameFindings.forget(node);
    this.extrasFindings.forget(node);

    this.mergeGroups.delete(node);
    this.mergeFindings.forget(node);
  }

  /** Reads a node's settings for the role that it has. With `isSwitch`, it was only switched on or off. */
  readSettings(node: Node, isSwitch = false): void {
    const { graph } = this;
    const complain = this.checkExtras(node);
    const [room, portal, group] = [
      graph.rooms.get(node),
      graph.portals.byNode.get(node),
      graph.groups.byNode.get(node),
    ];
    (room ?? portal ?? group)?._settings.read(complain);
    if (this.mergeGroups.has(node)) readSettings(MERGE_PROPERTIES, extrasOf(node), complain);
    for (const hooks of this.hooks) hooks.readSettings?.(node, complain, isSwitch);
    if (isSwitch) return portal && graph.portals.switched(portal);
    if (portal) graph.markPortalDirty(portal);
    if (room) graph.indexByName(room);
    for (const changed of room ? [room] : (group?._rooms ?? [])) graph.markRoomDirty(changed);
  }

  private attach(node: Node, claim: Claim | undefined): void {
    const { graph, tracker } = this;
    const role = claim?.role;
    const hadOtherRole =
      (role !== "room" && graph.rooms.has(node)) ||
      (role !== "portal" && graph.portals.byNode.has(node)) ||
      (role !== "roomGroup" && graph.groups.has(node)) ||
      (role !== "bound" && graph.bounds.has(node));
    if (hadOtherRole) this.detach(node);
    if (role === "ignore") tracker.ignored.add(node);
    else tracker.ignored.delete(node);
    if (role === "mergeGroup") this.mergeGroups.add(node);
    else if (this.mergeGroups.delete(node)) this.mergeFindings.forget(node);
    if (claim) this.attachToGraph(node, claim);
    for (const hooks of this.hooks) hooks.readRole?.(node, claim);
    if (claim || extrasOf(node)) this.readSettings(node);
    if (role === "portal" || role === "bound" || role === "occluder" || role === "deleted") {
      for (const mesh of meshesOf(node)) tracker.markers.hide(mesh);
    }
  }

  private attachToGraph(node: Node, { role, label, outline, explicit }: Claim): void {
    const { graph } = this;
    if (role === "room") graph.attachRoom(node, label);
    if (role === "portal") graph.portals.attach(node, label, outline);
    if (role !== "roomGroup" && role !== "bound") return;
    const room = nearest(graph.rooms, node);
    const isTag = role === "roomGroup" && room && !explicit && node.getChildren().length === 0;
    if (role === "bound") graph.bounds.add(node);
    else if (isTag) graph.groups.attachTag(node, label);
    else graph.groups.attach(node, label);
    if (room && (isTag || role === "bound")) graph.markRoomDirty(room);
  }

  /** Reports the faults in the settings that any node may have, and returns the way to report more. */
  private checkExtras(node: Node): (problem: string) => void {
    const extras = extrasOf(node);
    const report = this.extrasFindings.resetFor(node);
    const said = new Set<string>();
    const complain = (problem: string): void => {
      if (!said.has(problem)) report("bad-extras", `has a bad extra, so the default is used: ${problem}.`);
      said.add(problem);
    };
    readSettings(NODE_PROPERTIES, extras, complain);
    if (extras && isTopNode(node)) readSettings(MANAGER_PROPERTIES, extras, complain);
    for (const key in extras) {
      const meant = settingMeantBy(key);
      if (!meant || meant in extras) continue;
      // On other nodes, a key such as "Room Name" is another tool's own.
      if (keysOf(NODE_PROPERTIES).has(meant) || isTopNode(node) || claimOf(node, this.naming))
        report("near-miss", `has the extra "${key}", which is not read. Did you mean "${meant}"?`);
    }
    if (Number(extras?.[FORMAT_KEY]) > FORMAT_VERSION) {
      report(
        "newer-format",
        "was saved by a later release, so some of its settings may be passed over. Update the plugin.",
      );
    }
    return complain;
  }

  /** Finds what animation groups move, playing or not. */
  private noteWhatMoves(nodes: readonly Node[]): void {
    const { tracker } = this;
    for (const group of nodes.at(0)?.getScene().animationGroups ?? []) {
      for (const { animation, target } of group.targetedAnimations) {
        if (movesNode(animation)) tracker.animated.add(target as Node);
      }
    }
  }
}
