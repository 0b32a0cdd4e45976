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

const lettersOf = (key: string): string => key.toLowerCase().replace(/[^a-z]/g, "");

/** Whether two texts differ by at most one letter, or by two that are swapped. */
function isClose(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const isSwapped = a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2);
  const [restOfA, restOfB] = [a.slice(i + 1), b.slice(i + 1)];
  return isSwapped || restOfA === restOfB || restOfA === b.slice(i) || restOfB === a.slice(i);
}

/** The same few keys are on thousands of nodes. */
const meanings = new Map<string, string | undefined>();

/** `portal_active` for "Portal Active" or "portal_actve"; undefined for a setting's own key, or one that is like none. */
export function settingMeantBy(key: string): string | undefined {
  if (SETTING_KEYS.has(key)) return undefined;
  if (meanings.size > 1000) meanings.clear();
  if (!meanings.has(key)) {
    // A key of one word, such as "Points", is more likely the game's own.
    const fits = (known: string): boolean =>
      known.includes("_") ? isClose(lettersOf(key), lettersOf(known)) : key.trim() === known;
    meanings.set(key, [...SETTING_KEYS].find(fits));
  }
  return meanings.get(key);
}
