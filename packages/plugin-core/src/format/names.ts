/** What a node is to the level. */
export type NodeRole =
  "room" | "portal" | "bound" | "roomGroup" | "ignore" | "occluder" | "drawnOccluder" | "mergeGroup";

/** What a node's name says. */
export interface NameMeaning {
  readonly role: NodeRole;
  /** The name of a room or group; for a portal, that of the room it leads to, or "" to find one. */
  readonly label: string;
}

/** Reads a node's name; null for an ordinary node. */
export type NamingRule = (name: string) => NameMeaning | null;

const PREFIXES: Record<string, NodeRole> = {
  room: "room",
  portal: "portal",
  bound: "bound",
  roomgroup: "roomGroup",
  area: "roomGroup",
  ignore: "ignore",
  occluder: "occluder",
  mergegroup: "mergeGroup",
};

const SUFFIXES: Record<string, NodeRole> = {
  room: "room",
  portal: "portal",
  bound: "bound",
  roomgroup: "roomGroup",
  occonly: "occluder",
  occ: "drawnOccluder",
  mergegroup: "mergeGroup",
};

const PREFIXED = new RegExp(`^(${Object.keys(PREFIXES).join("|")})_(.*)$`, "is");
const SUFFIXED = new RegExp(`^(.*)-(${Object.keys(SUFFIXES).join("|")})$`, "is");

/** Without the `.001` that Blender gives a copy, or the words that Babylon puts before one. */
function withoutCopyMarks(name: string): string {
  if (!/[.\s]/.test(name)) return name;
  let rest = name.trim().replace(/^(?:(?:Clone|instance) of )+/, "");
  for (
    let dot = rest.lastIndexOf(".");
    dot >= 0 && /^\d{3,}$/.test(rest.slice(dot + 1));
    dot = rest.lastIndexOf(".")
  ) {
    rest = rest.slice(0, dot).trimEnd();
  }
  return rest.trim();
}

function toNfc(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize() : text;
}

/** A name without its `*suffix`, copy marks and surrounding spaces. Letter case is kept. */
export function plainName(name: string): string {
  const star = name.indexOf("*");
  return withoutCopyMarks(toNfc(star < 0 ? name : name.slice(0, star)));
}

/** Equal for two names that mean the same room. */
export function nameKey(name: string): string {
  return toNfc(plainName(name).toUpperCase().toLowerCase());
}

/** The key under which portals find a room. A link may give the room's name or its node's: `hall`, `room_hall`, `hall-room`. */
export function roomKey(name: string): string {
  const meaning = parseNodeName(name);
  return nameKey(meaning?.role === "room" && meaning.label !== "" ? meaning.label : name);
}

/** The built-in naming rule: `room_kitchen` or `kitchen-room`, `portal_hall` or `hall-portal`, and so on. */
export function parseNodeName(name: string): NameMeaning | null {
  if (!/[-_]/.test(name)) return null;
  const whole = withoutCopyMarks(name);
  const prefixed = PREFIXED.exec(whole);
  if (prefixed) return { role: PREFIXES[prefixed[1].toLowerCase()], label: plainName(prefixed[2]) };
  if (!whole.includes("-")) return null;
  const suffixed = SUFFIXED.exec(whole) ?? SUFFIXED.exec(plainName(whole));
  return suffixed && { role: SUFFIXES[suffixed[2].toLowerCase()], label: plainName(suffixed[1]) };
}
