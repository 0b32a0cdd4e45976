// Every setting is declared here and nowhere else: reading extras, checking values, saving and
// editing all work from these tables. Their help lines are in property-help.ts, which only editors load.

interface Common<Type extends string, Value> {
  readonly type: Type;
  /** Its key in a node's glTF extras. */
  readonly key: string;
  /** Null where the value then comes from elsewhere, as its help line says. */
  readonly default: Value | null;
  /** An extras key of Godot's that, when true, makes this one be passed over. */
  readonly unless?: string;
}

export type BooleanDeclaration = Common<"boolean", boolean>;
export type TextDeclaration = Common<"text", string>;
export interface NumberDeclaration extends Common<"number" | "integer", number> {
  readonly min: number;
  readonly max: number;
}
export interface ChoiceDeclaration extends Common<"choice", string> {
  readonly choices: readonly string[];
}
/** A flat list of coordinates. */
export interface PointsDeclaration extends Common<"points", readonly number[]> {
  readonly dimensions: 2 | 3 | 4;
  /** The least and greatest number of points. */
  readonly min: number;
  readonly max: number;
}

export type Declaration =
  BooleanDeclaration | TextDeclaration | NumberDeclaration | ChoiceDeclaration | PointsDeclaration;

type Given<P> = P extends { type: "boolean" }
  ? boolean
  : P extends { choices: readonly (infer Choice)[] }
    ? Choice
    : P extends { type: "text" }
      ? string
      : P extends { type: "points" }
        ? readonly number[]
        : number;

export type ValueOf<P extends Declaration> = Given<P> | (null extends P["default"] ? null : never);
export type Settings<Table extends Record<string, Declaration>> = {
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
  },
  roomSimplify: {
    ...fraction,
    key: "default_room_simplify",
    default: 0.5,
  },
  portalDepthLimit: {
    type: "integer",
    min: 0,
    max: 1e6,
    key: "portal_depth_limit",
    default: null,
  },
  overlapWarningThreshold: {
    type: "number",
    min: 0,
    max: 1e18,
    key: "overlap_warning_threshold",
    default: 1,
  },
  roamingExpansionMargin: {
    ...distance,
    key: "roaming_expansion_margin",
    default: 0.5,
  },
  sweepBudget: {
    type: "integer",
    min: 1,
    max: 1e9,
    key: "sweep_budget",
    default: 170,
  },
  cullShadows: {
    type: "boolean",
    key: "cull_shadows",
    default: true,
  },
  confineLights: {
    type: "boolean",
    key: "confine_lights",
    default: false,
  },
  occlusionCulling: {
    type: "boolean",
    key: "occlusion_culling",
    default: true,
  },
  maxOccluders: {
    type: "integer",
    min: 0,
    max: 4096,
    key: "max_occluders",
    default: 32,
  },
  occlusionBackOff: {
    type: "boolean",
    key: "occlusion_back_off",
    default: true,
  },
  pvsMode: {
    type: "choice",
    choices: ["disabled", "partial", "full"],
    key: "pvs_mode",
    default: "disabled",
  },
  useSecondaryPvs: {
    type: "boolean",
    key: "use_secondary_pvs",
    default: false,
  },
  pvsBudgetMs: {
    type: "number",
    min: 0,
    max: 1000,
    key: "pvs_budget_ms",
    default: 1,
  },
} as const satisfies Record<string, Declaration>;

export const ROOM_PROPERTIES = {
  name: {
    type: "text",
    key: "room_name",
    default: null,
  },
  points: {
    type: "points",
    dimensions: 3,
    min: 4,
    max: 100_000,
    key: "points",
    default: null,
  },
  cells: {
    type: "points",
    dimensions: 4,
    min: 4,
    max: 2_000_000,
    key: "room_cells",
    default: null,
  },
  simplify: {
    ...fraction,
    key: "room_simplify",
    unless: "use_default_simplify",
    default: null,
  },
  priority: {
    ...priority,
    key: "room_priority",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

export const PORTAL_PROPERTIES = {
  active: { type: "boolean", key: "portal_active", default: true },
  twoWay: {
    type: "boolean",
    key: "two_way",
    default: true,
  },
  margin: {
    ...distance,
    key: "portal_margin",
    unless: "use_default_margin",
    default: null,
  },
  linkedRoom: {
    type: "text",
    key: "linked_room",
    default: null,
  },
  sourceRoom: {
    type: "text",
    key: "source_room",
    default: null,
  },
  includeInBound: {
    type: "boolean",
    key: "include_in_bound",
    default: true,
  },
  points: {
    type: "points",
    dimensions: 2,
    min: 3,
    max: 1000,
    key: "points",
    default: null,
  },
  plane: {
    type: "points",
    dimensions: 3,
    min: 3,
    max: 3,
    key: "portal_plane",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

export const ROOM_GROUP_PROPERTIES = {
  name: {
    type: "text",
    key: "roomgroup_name",
    default: null,
  },
  priority: {
    ...priority,
    key: "roomgroup_priority",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

/** What gives an occluder its shape: its node's mesh, `spheres`, `points`, or for a quad or box `size`. */
export type OccluderShape = "mesh" | "spheres" | "polygon" | "quad" | "box";

const corners = { type: "points", dimensions: 2, min: 3, max: 256, default: null } as const;

export const OCCLUDER_PROPERTIES = {
  active: { type: "boolean", key: "occluder_active", default: true },
  shape: {
    type: "choice",
    choices: ["mesh", "spheres", "polygon", "quad", "box"],
    key: "occluder_shape",
    default: null,
  },
  twoWay: {
    type: "boolean",
    key: "two_way",
    default: true,
  },
  spheres: {
    type: "points",
    dimensions: 4,
    min: 1,
    max: 1024,
    key: "spheres",
    default: null,
  },
  points: {
    ...corners,
    key: "polygon_points",
  },
  holePoints: {
    ...corners,
    key: "hole_points",
  },
  size: {
    type: "points",
    dimensions: 3,
    min: 1,
    max: 1,
    key: "occluder_size",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

const splits = { type: "integer", min: 1, max: 16, default: 1 } as const;

/** Of a merge group; and on a level's top node, for merging its rooms. */
export const MERGE_PROPERTIES = {
  autoMerge: {
    type: "boolean",
    key: "auto_merge",
    default: true,
  },
  groupSize: {
    type: "integer",
    min: 0,
    max: 1e6,
    key: "group_size",
    default: 0,
  },
  splitsHorizontal: {
    ...splits,
    key: "splits_horizontal",
  },
  splitsVertical: {
    ...splits,
    key: "splits_vertical",
  },
  minSplitTriangles: {
    type: "integer",
    min: 0,
    max: 1e9,
    key: "min_split_poly_count",
    default: 1024,
  },
  cleanMeshes: {
    type: "boolean",
    key: "clean_meshes",
    default: false,
  },
  shadowProxy: {
    type: "boolean",
    key: "shadow_proxy",
    default: true,
  },
  instanceBudgetMb: {
    type: "number",
    min: 0,
    max: 1e6,
    key: "instance_budget_mb",
    default: 16,
  },
} as const satisfies Record<string, Declaration>;

/** What a bake has worked out. It is kept on a top node, and is not for people to edit. */
export const BAKED_PROPERTIES = {
  occluders: {
    type: "text",
    key: "baked_occluders",
    default: null,
  },
  pvs: {
    type: "text",
    key: "baked_pvs",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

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
  },
  portalMode: {
    type: "choice",
    choices: PORTAL_MODES,
    key: "portal_mode",
    default: null,
  },
  includeInBound: {
    type: "boolean",
    key: "include_in_bound",
    default: null,
  },
  autoplacePriority: {
    ...priority,
    key: "autoplace_priority",
    default: null,
  },
  extraCullMargin: {
    ...distance,
    key: "extra_cull_margin",
    default: null,
  },
  ignoreOcclusion: {
    type: "boolean",
    key: "ignore_occlusion_culling",
    default: null,
  },
  assumeOpaque: {
    type: "boolean",
    key: "assume_opaque",
    default: null,
  },
  mergingMode: {
    type: "choice",
    choices: ["inherit", "off", "on"],
    key: "merging_mode",
    default: null,
  },
  lightmapPage: {
    type: "integer",
    min: 0,
    max: 255,
    key: "lightmap_page",
    default: null,
  },
  lightmapUvSet: {
    type: "integer",
    min: 0,
    max: 5,
    key: "lightmap_uv_set",
    default: null,
  },
  roomShape: {
    type: "boolean",
    key: "room_shape",
    default: null,
  },
  roomHint: {
    type: "text",
    key: "room_hint",
    default: null,
  },
} as const satisfies Record<string, Declaration>;

/** The extra that `saveLevel` puts on each node that it writes to, and the format that it writes. */
export const FORMAT_KEY = "portal_format";
export const FORMAT_VERSION = 1;

/**
 * How a node differs from the modelling tool's export. Only saving reads these, so that an edit file can make the same
 * change to the next export.
 */
export const ORIGIN_PROPERTIES = {
  added: { type: "boolean", key: "portal_added", default: false },
  moved: { type: "boolean", key: "portal_moved", default: false },
} as const satisfies Record<string, Declaration>;

export function keysOf(...tables: Record<string, Declaration>[]): Set<string> {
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
  ORIGIN_PROPERTIES,
);
