// Every setting is declared here and nowhere else: reading extras, checking values, saving and
// editing all work from these tables.

interface Declaration<Type extends string, Value> {
  readonly type: Type;
  /** Its key in a node's glTF extras. */
  readonly key: string;
  /** Null where the value then comes from elsewhere, as the help line says. */
  readonly default: Value | null;
  readonly help: string;
  /** An extras key of Godot's that, when true, makes this one be passed over. */
  readonly unless?: string;
}

export type BooleanProperty = Declaration<"boolean", boolean>;
export type TextProperty = Declaration<"text", string>;
export interface NumberProperty extends Declaration<"number" | "integer", number> {
  readonly min: number;
  readonly max: number;
}
export interface ChoiceProperty extends Declaration<"choice", string> {
  readonly choices: readonly string[];
}
/** A flat list of coordinates. */
export interface PointsProperty extends Declaration<"points", readonly number[]> {
  readonly dimensions: 2 | 3 | 4;
  /** The least and greatest number of points. */
  readonly min: number;
  readonly max: number;
}

export type Property = BooleanProperty | TextProperty | NumberProperty | ChoiceProperty | PointsProperty;

type Given<P> = P extends { type: "boolean" }
  ? boolean
  : P extends { choices: readonly (infer Choice)[] }
    ? Choice
    : P extends { type: "text" }
      ? string
      : P extends { type: "points" }
        ? readonly number[]
        : number;

export type ValueOf<P extends Property> = Given<P> | (null extends P["default"] ? null : never);
export type Settings<Table extends Record<string, Property>> = {
  -readonly [K in keyof Table]: ValueOf<Table[K]>;
};

const distance = { type: "number", min: 0, max: 1e6 } as const;
const fraction = { type: "number", min: 0, max: 1 } as const;
const priority = { type: "integer", min: -16, max: 16 } as const;

/** In Godot's order, so that its numbers mean the same. */
const PORTAL_MODES = ["static", "dynamic", "roaming", "global", "ignore"] as const;

/**
 * How a mesh is kept track of.
 * - `static`: placed once, by its triangles.
 * - `dynamic`, `roaming`: watched every frame, and placed by its box. A dynamic mesh still shapes its room's hull.
 * - `global`: culled by the frustum, never by portals.
 * - `ignore`: left wholly to Babylon.
 */
export type PortalMode = "static" | "dynamic" | "roaming" | "global" | "ignore";

export const MANAGER_PROPERTIES = {
  defaultPortalMargin: {
    ...distance,
    key: "default_portal_margin",
    default: 0,
    help: "How far a mesh may reach through a portal without being drawn from the other side.",
  },
  roomSimplify: {
    ...fraction,
    key: "default_room_simplify",
    default: 0.5,
    help: "From 0, the tightest hulls, to 1, those with the fewest planes.",
  },
  portalDepthLimit: {
    type: "integer",
    min: 0,
    max: 1e6,
    key: "portal_depth_limit",
    default: null,
    help: "Rooms more than this many portals away are not drawn. Unset, there is no limit.",
  },
  overlapWarningThreshold: {
    type: "number",
    min: 0,
    max: 1e18,
    key: "overlap_warning_threshold",
    default: 1,
    help: "The volume that two rooms of one priority may share without a diagnostic.",
  },
  roamingExpansionMargin: {
    ...distance,
    key: "roaming_expansion_margin",
    default: 0.5,
    help: "How far a roaming mesh may move before its rooms are looked up again.",
  },
  sweepBudget: {
    type: "integer",
    min: 1,
    max: 1e9,
    key: "sweep_budget",
    default: 180,
    help: "How many meshes far from the camera are checked for changes on each frame.",
  },
  cullShadows: {
    type: "boolean",
    key: "cull_shadows",
    default: true,
    help: "Whether shadow maps are skipped and narrowed by what is visible. Turn it off if something else reads them.",
  },
  confineLights: {
    type: "boolean",
    key: "confine_lights",
    default: false,
    help: "Whether a lamp lights only the rooms that it sees through portals, and each mesh takes those that matter most.",
  },
  occlusionCulling: {
    type: "boolean",
    key: "occlusion_culling",
    default: true,
    help: "Whether occluders, placed and baked, hide anything.",
  },
  maxOccluders: {
    type: "integer",
    min: 0,
    max: 4096,
    key: "max_occluders",
    default: 32,
    help: "How many placed occluders a view uses, those that look largest first.",
  },
  occlusionBackOff: {
    type: "boolean",
    key: "occlusion_back_off",
    default: true,
    help: "Whether baked occluders rest while they hide too little to pay for their time.",
  },
  pvsMode: {
    type: "choice",
    choices: ["disabled", "partial", "full"],
    key: "pvs_mode",
    default: "disabled",
    help: "Whether culling uses the potentially visible set: not at all, beside the portals, or in their place.",
  },
  useSecondaryPvs: {
    type: "boolean",
    key: "use_secondary_pvs",
    default: false,
    help: "Whether rooms one portal beyond the potentially visible set are in play too.",
  },
  pvsBudgetMs: {
    type: "number",
    min: 0,
    max: 1000,
    key: "pvs_budget_ms",
    default: 1,
    help: "About how long a frame may spend on working out potentially visible sets.",
  },
} as const satisfies Record<string, Property>;

export const ROOM_PROPERTIES = {
  name: {
    type: "text",
    key: "room_name",
    default: null,
    help: "What portals call it. Unset, the node's name says.",
  },
  points: {
    type: "points",
    dimensions: 3,
    min: 4,
    max: 100_000,
    key: "points",
    default: null,
    help: "Points of the hull, in the node's space. Unset, a bound mesh or else the room's meshes give them.",
  },
  simplify: {
    ...fraction,
    key: "room_simplify",
    unless: "use_default_simplify",
    default: null,
    help: "From 0, the tightest hull, to 1, the fewest planes. Unset, the manager's.",
  },
} as const satisfies Record<string, Property>;

export const PORTAL_PROPERTIES = {
  active: { type: "boolean", key: "portal_active", default: true, help: "Whether it is open." },
  twoWay: {
    type: "boolean",
    key: "two_way",
    default: true,
    help: "Whether it is seen through from the linked room too.",
  },
  margin: {
    ...distance,
    key: "portal_margin",
    unless: "use_default_margin",
    default: null,
    help: "How far a mesh may reach through without being drawn from the other side. Unset, the manager's.",
  },
  linkedRoom: {
    type: "text",
    key: "linked_room",
    default: null,
    help: 'The room that it leads to, or "" for whichever it opens onto. Unset, the node\'s name says.',
  },
  sourceRoom: {
    type: "text",
    key: "source_room",
    default: null,
    help: "The room that it leads out of. Unset, the one that its node is below.",
  },
  includeInBound: {
    type: "boolean",
    key: "include_in_bound",
    default: true,
    help: "Whether its rooms' hulls stretch to hold it.",
  },
  points: {
    type: "points",
    dimensions: 2,
    min: 3,
    max: 1000,
    key: "points",
    default: null,
    help: "Its corners, in its plane. Unset, its mesh gives them.",
  },
  plane: {
    type: "points",
    dimensions: 3,
    min: 3,
    max: 3,
    key: "portal_plane",
    default: null,
    help: "The origin, x axis and y axis of its plane, in the node's space. Unset, its mesh's plane or else the node's XY.",
  },
} as const satisfies Record<string, Property>;

export const ROOM_GROUP_PROPERTIES = {
  priority: {
    ...priority,
    key: "roomgroup_priority",
    default: null,
    help: "Its rooms may lie inside rooms of a lower priority. Unset, that of the group above, or 0.",
  },
} as const satisfies Record<string, Property>;

/** What gives an occluder its shape: its node's mesh, `spheres`, `points`, or for a quad or box `size`. */
export type OccluderShape = "mesh" | "spheres" | "polygon" | "quad" | "box";

const corners = { type: "points", dimensions: 2, min: 3, max: 256, default: null } as const;

export const OCCLUDER_PROPERTIES = {
  active: { type: "boolean", key: "occluder_active", default: true, help: "Whether it hides anything." },
  shape: {
    type: "choice",
    choices: ["mesh", "spheres", "polygon", "quad", "box"],
    key: "occluder_shape",
    default: null,
    help: "What gives it its shape. Unset, whichever of spheres, points and size is set, or else its mesh.",
  },
  twoWay: {
    type: "boolean",
    key: "two_way",
    default: true,
    help: "Whether a polygon, quad or mesh also hides what is seen from behind it.",
  },
  spheres: {
    type: "points",
    dimensions: 4,
    min: 1,
    max: 1024,
    key: "spheres",
    default: null,
    help: "The centre and radius of each sphere, in the node's space. Unset, one of radius 1.",
  },
  points: {
    ...corners,
    key: "polygon_points",
    help: "A polygon's corners in the node's XY plane, convex and in order. Unset, a square from -1 to 1.",
  },
  holePoints: {
    ...corners,
    key: "hole_points",
    help: "The corners of a hole in a polygon or quad. Unset, it has none.",
  },
  size: {
    type: "points",
    dimensions: 3,
    min: 1,
    max: 1,
    key: "occluder_size",
    default: null,
    help: "The size of a box, or in x and y of a quad. Unset, 2 each way.",
  },
} as const satisfies Record<string, Property>;

const splits = { type: "integer", min: 1, max: 16, default: 1 } as const;

/** Of a merge group; and on a level's top node, for merging its rooms. */
export const MERGE_PROPERTIES = {
  autoMerge: {
    type: "boolean",
    key: "auto_merge",
    default: true,
    help: "Whether conversion merges this group.",
  },
  groupSize: {
    type: "integer",
    min: 0,
    max: 1e6,
    key: "group_size",
    default: 0,
    help: "The most meshes joined into one, nearest first; 0 for no limit.",
  },
  splitsHorizontal: {
    ...splits,
    key: "splits_horizontal",
    help: "Cuts each result into this many parts along x and along z.",
  },
  splitsVertical: {
    ...splits,
    key: "splits_vertical",
    help: "Cuts each result into this many parts along y.",
  },
  minSplitTriangles: {
    type: "integer",
    min: 0,
    max: 1e9,
    key: "min_split_poly_count",
    default: 1024,
    help: "A result with fewer triangles is not cut.",
  },
  cleanMeshes: {
    type: "boolean",
    key: "clean_meshes",
    default: false,
    help: "Whether triangles with no area are dropped.",
  },
  shadowProxy: {
    type: "boolean",
    key: "shadow_proxy",
    default: true,
    help: "Whether opaque casters get one shadow-only mesh across their materials.",
  },
  instanceBudgetMb: {
    type: "number",
    min: 0,
    max: 1e6,
    key: "instance_budget_mb",
    default: 16,
    help: "Copies of one geometry stay as they are if merging them would take more megabytes than this.",
  },
} as const satisfies Record<string, Property>;

/** What a bake has worked out. It is kept on a top node, and is not for people to edit. */
export const BAKED_PROPERTIES = {
  occluders: {
    type: "text",
    key: "baked_occluders",
    default: null,
    help: "The occluding faces of the meshes of its file.",
  },
  pvs: {
    type: "text",
    key: "baked_pvs",
    default: null,
    help: "The potentially visible sets of its rooms, in base64.",
  },
} as const satisfies Record<string, Property>;

/** Settings of any node. All but the role pass down to the nodes below. */
export const NODE_PROPERTIES = {
  role: {
    type: "choice",
    choices: [
      "none",
      "room",
      "portal",
      "bound",
      "roomgroup",
      "occluder",
      "drawnoccluder",
      "mergegroup",
      "deleted",
    ],
    key: "portal_role",
    default: null,
    help: 'What the node is to the level; "deleted" is a marker that does nothing. Unset, its name says.',
  },
  portalMode: {
    type: "choice",
    choices: PORTAL_MODES,
    key: "portal_mode",
    default: null,
    help: "How it is kept track of. Unset, static unless it is seen to move.",
  },
  includeInBound: {
    type: "boolean",
    key: "include_in_bound",
    default: null,
    help: "Whether it shapes its room's automatic hull. Unset, it does.",
  },
  autoplacePriority: {
    ...priority,
    key: "autoplace_priority",
    default: null,
    help: "If it is below no room, the priority of the room to put it in. Unset or 0, the highest.",
  },
  extraCullMargin: {
    ...distance,
    key: "extra_cull_margin",
    default: null,
    help: "How much to grow its box, for a shader that moves vertices. Unset, 0.",
  },
  ignoreOcclusion: {
    type: "boolean",
    key: "ignore_occlusion_culling",
    default: null,
    help: "Whether occluders never hide it. Unset, they may.",
  },
  assumeOpaque: {
    type: "boolean",
    key: "assume_opaque",
    default: null,
    help: "Whether its custom shader draws every triangle opaque and in place. Unset, such a mesh hides nothing.",
  },
  mergingMode: {
    type: "choice",
    choices: ["inherit", "off", "on"],
    key: "merging_mode",
    default: null,
    help: "Whether it may be merged. Unset, as the node above says, or else on.",
  },
  lightmapPage: {
    type: "integer",
    min: 0,
    max: 255,
    key: "lightmap_page",
    default: null,
    help: "The image of the lightmap that holds its light. Unset, the first.",
  },
  lightmapUvSet: {
    type: "integer",
    min: 0,
    max: 5,
    key: "lightmap_uv_set",
    default: null,
    help: "The UV set, counted from 0, that places it in the lightmap. Unset, 1.",
  },
  roomHint: {
    type: "text",
    key: "room_hint",
    default: null,
    help: "Where rooms overlap, the one that it starts roaming in. Unset, the one that it is below.",
  },
} as const satisfies Record<string, Property>;

/** The extra that `saveLevel` puts on each node that it writes to, and the format that it writes. */
export const FORMAT_KEY = "portal_format";
export const FORMAT_VERSION = 1;

export function keysOf(...tables: Record<string, Property>[]): Set<string> {
  return new Set(
    tables.flatMap((table) =>
      Object.values(table).flatMap(({ key, unless }) => (unless ? [key, unless] : key)),
    ),
  );
}

/** The extras keys of all settings. */
export const SETTING_KEYS: ReadonlySet<string> = /* @__PURE__ */ keysOf(
  MANAGER_PROPERTIES,
  ROOM_PROPERTIES,
  PORTAL_PROPERTIES,
  ROOM_GROUP_PROPERTIES,
  OCCLUDER_PROPERTIES,
  MERGE_PROPERTIES,
  BAKED_PROPERTIES,
  NODE_PROPERTIES,
);
