// What people type that is nearly a role's name or a setting's key. It is never read, as that would change levels that work.
import { plainName } from "./names.js";
import { SETTING_KEYS } from "./properties.js";

const ROLE = "(room ?group|merge ?group|room|portal|bound|occluder)";
const ROLE_FIRST = new RegExp(`^${ROLE}(?: (.*))?$`, "i");
const ROLE_LAST = new RegExp(`^(.*) ${ROLE}$`, "i");

/** `room_Hall` for "Room Hall", "RoomHall" or "Hall_room"; undefined for a name that does not start or end with a role. */
export function nameMeantBy(name: string): string | undefined {
  if (!/room|portal|bound|occluder|merge/i.test(name)) return undefined;
  const words = plainName(name)
    .replace(/([a-z])([A-Z\d])/g, "$1 $2")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
  const [role, label = ""] =
    ROLE_FIRST.exec(words)?.slice(1) ?? ROLE_LAST.exec(words)?.slice(1).reverse() ?? [];
  return role && `${role.toLowerCase().replace(" ", "")}_${label}`;
}

export function lettersOf(key: string): string {
  return key.toLowerCase().replace(/[^a-z]/g, "");
}

const KEYS_BY_LETTERS = /* @__PURE__ */ new Map([...SETTING_KEYS].map((key) => [lettersOf(key), key]));

/** `portal_active` for itself, "Portal Active" or "portalActive"; undefined for a key with the letters of no setting. */
export function settingMeantBy(key: string): string | undefined {
  const meant = KEYS_BY_LETTERS.get(lettersOf(key));
  // A key of one word, such as "Points", is more likely the game's own.
  return meant?.includes("_") || meant === key.trim() ? meant : undefined;
}
