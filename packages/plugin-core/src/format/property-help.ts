// Joins each setting's help line to its declaration. It is a file of its own so that an app with no editor does not load it.
import {
  BAKED_PROPERTIES,
  MANAGER_PROPERTIES,
  MERGE_PROPERTIES,
  NODE_PROPERTIES,
  OCCLUDER_PROPERTIES,
  PORTAL_PROPERTIES,
  ROOM_PROPERTIES,
  ROOM_GROUP_PROPERTIES,
  type BooleanDeclaration,
  type ChoiceDeclaration,
  type Declaration,
  type NumberDeclaration,
  type PointsDeclaration,
  type TextDeclaration,
} from "./properties.js";

interface Help {
  readonly help: string;
}

export interface BooleanProperty extends BooleanDeclaration, Help {}
export interface TextProperty extends TextDeclaration, Help {}
export interface NumberProperty extends NumberDeclaration, Help {}
export interface ChoiceProperty extends ChoiceDeclaration, Help {}
export interface PointsProperty extends PointsDeclaration, Help {}
export type Property = BooleanProperty | TextProperty | NumberProperty | ChoiceProperty | PointsProperty;

type WithHelp<Table> = { readonly [Name in keyof Table]: Table[Name] & Help };

function withHelp<Table extends Record<string, Declaration>>(
  table: Table,
  help: Record<keyof Table, string>,
): WithHelp<Table> {
  const entries = Object.entries(table).map(([name, property]) => [name, { ...property, help: help[name] }]);
  return Object.fromEntries(entries) as WithHelp<Table>;
}

/** Every setting, by what it is a setting of. A level's own options are extras of `manager.optionsNode`. */
export const PROPERTIES = {
  manager: /* @__PURE__ */ withHelp(MANAGER_PROPERTIES, {
    defaultPortalMargin: "How far a mesh may reach through a portal without being drawn from the other side.",
    roomSimplify: "From 0, the tightest hulls, to 1, those with the fewest planes.",
    portalDepthLimit: "Rooms more than this many portals away are not drawn. Unset, there is no limit.",
    overlapWarningThreshold: "The volume that two rooms of one priority may share without a diagnostic.",
    roamingExpansionMargin: "How far a roaming mesh may move before its rooms are looked up again.",
    sweepBudget: "How many meshes far from the camera are checked for changes on each frame.",
    cullShadows:
      "Whether shadow maps are skipped and narrowed by what is visible. Turn it off if something else reads them.",
    confineLights:
      "Whether a lamp lights only the rooms that it sees through portals, and each mesh takes those that matter most.",
    occlusionCulling: "Whether occluders, placed and baked, hide anything.",
    maxOccluders: "How many placed occluders a view uses, those that look largest first.",
    occlusionBackOff: "Whether baked occluders pause while they hide too little to pay for their time.",
    pvsMode:
      "Whether culling uses the potentially visible set: not at all, beside the portals, or in their place.",
    useSecondaryPvs: "Whether rooms one portal beyond the potentially visible set are in play too.",
    pvsBudgetMs: "About how long a frame may spend on working out potentially visible sets.",
  }),
  room: /* @__PURE__ */ withHelp(ROOM_PROPERTIES, {
    name: "What portals call it. Unset, the node's name says.",
    points:
      "Points of the hull, in the node's space. Unset, a bound mesh or else the room's meshes give them.",
    cells:
      "Its exact shape, as convex cells: the inward planes of each, and then four zeros. It then culls only as far as it is proven closed.",
    simplify: "From 0, the tightest hull, to 1, the fewest planes. Unset, the manager's.",
    priority: "It may lie inside rooms of a lower priority. Unset, that of its group, or 0.",
  }),
  portal: /* @__PURE__ */ withHelp(PORTAL_PROPERTIES, {
    active: "Whether it is open.",
    twoWay: "Whether it is seen through from the linked room too.",
    margin: "How far a mesh may reach through without being drawn from the other side. Unset, the manager's.",
    linkedRoom: 'The room that it leads to, or "" for whichever it opens onto. Unset, the node\'s name says.',
    sourceRoom: "The room that it leads out of. Unset, the one that its node is below.",
    includeInBound: "Whether its rooms' hulls stretch to hold it.",
    points: "Its corners, in its plane. Unset, its mesh gives them.",
    plane:
      "The origin, x axis and y axis of its plane, in the node's space. Unset, its mesh's plane or else the node's XY.",
  }),
  roomGroup: /* @__PURE__ */ withHelp(ROOM_GROUP_PROPERTIES, {
    name: "What it is called. Unset, the node's name says.",
    priority: "Its rooms may lie inside rooms of a lower priority. Unset, that of the group above, or 0.",
  }),
  occluder: /* @__PURE__ */ withHelp(OCCLUDER_PROPERTIES, {
    active: "Whether it hides anything.",
    shape: "What gives it its shape. Unset, whichever of spheres, points and size is set, or else its mesh.",
    twoWay: "Whether a polygon, quad or mesh also hides what is seen from behind it.",
    spheres: "The centre and radius of each sphere, in the node's space. Unset, one of radius 1.",
    points: "A polygon's corners in the node's XY plane, convex and in order. Unset, a square from -1 to 1.",
    holePoints: "The corners of a hole in a polygon or quad. Unset, it has none.",
    size: "The size of a box, or in x and y of a quad. Unset, 2 each way.",
  }),
  merge: /* @__PURE__ */ withHelp(MERGE_PROPERTIES, {
    autoMerge: "Whether conversion merges this group.",
    groupSize: "The most meshes joined into one, nearest first; 0 for no limit.",
    splitsHorizontal: "Cuts each result into this many parts along x and along z.",
    splitsVertical: "Cuts each result into this many parts along y.",
    minSplitTriangles: "A result with fewer triangles is not cut.",
    cleanMeshes: "Whether triangles with no area are dropped.",
    shadowProxy: "Whether opaque casters get one shadow-only mesh across their materials.",
    instanceBudgetMb:
      "Copies of one geometry stay as they are if merging them would take more megabytes than this.",
  }),
  baked: /* @__PURE__ */ withHelp(BAKED_PROPERTIES, {
    occluders: "The occluding faces of the meshes of its file.",
    pvs: "The potentially visible sets of its rooms, in base64.",
  }),
  node: /* @__PURE__ */ withHelp(NODE_PROPERTIES, {
    role: 'What the node is to the level; "deleted" is a marker that does nothing. Unset, its name says.',
    portalMode: "How it is kept track of. Unset, static unless it is seen to move.",
    includeInBound: "Whether it shapes its room's automatic hull. Unset, it does.",
    autoplacePriority:
      "If it is below no room, the priority of the room to put it in. Unset or 0, the highest.",
    extraCullMargin: "How much to grow its box, for a shader that moves vertices. Unset, 0.",
    ignoreOcclusion: "Whether occluders never hide it. Unset, they may.",
    assumeOpaque:
      "Whether its custom shader draws every triangle opaque and in place. Unset, such a mesh hides nothing.",
    mergingMode: "Whether it may be merged. Unset, as the node above says, or else on.",
    lightmapPage: "The image of the lightmap that holds its light. Unset, the first.",
    lightmapUvSet: "The UV set, counted from 0, that places it in the lightmap. Unset, 1.",
    roomShape:
      "Whether its meshes give rooms their shapes and names when rooms are found. Unset, as the node above.",
    roomHint: "Where rooms overlap, the one that it starts roaming in. Unset, the one that it is below.",
  }),
} as const;
