import { allUsable } from "../geometry/vector.js";
import type { Declaration, Settings, ValueOf } from "./properties.js";

/** A node's glTF extras. */
export type Extras = Readonly<Record<string, unknown>>;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function toNumber(raw: unknown): number {
  if (typeof raw === "string") return DECIMAL.test(raw.trim()) ? Number(raw) : NaN;
  return typeof raw === "number" ? raw : NaN;
}

function toBoolean(raw: unknown): boolean | undefined {
  const word = typeof raw === "string" ? raw.trim().toLowerCase() : raw;
  if (word === true || word === "true" || toNumber(raw) === 1) return true;
  return word === false || word === "false" || toNumber(raw) === 0 ? false : undefined;
}

/** Takes a flat list, a list of points, or either typed out as text. */
function toNumbers(raw: unknown): number[] {
  if (typeof raw === "string") return (raw.match(/[^\s,[\]()]+/g) ?? []).map(toNumber);
  return Array.isArray(raw) ? raw.flat().map(toNumber) : [NaN];
}

/** The value that people mean by what they typed; undefined if it is none that the property takes. */
function parse(property: Declaration, raw: unknown): unknown {
  switch (property.type) {
    case "boolean":
      return toBoolean(raw);
    case "text":
      return typeof raw === "string" || typeof raw === "number" ? String(raw) : undefined;
    case "choice":
      return property.choices.find(
        (choice, i) =>
          toNumber(raw) === i || (typeof raw === "string" && raw.trim().toLowerCase() === choice),
      );
    case "points": {
      const numbers = toNumbers(raw);
      const count = numbers.length / property.dimensions;
      if (count === 0) return null;
      const fits = Number.isInteger(count) && count >= property.min && count <= property.max;
      return fits && allUsable(numbers) ? numbers : undefined;
    }
    default: {
      const value = toNumber(raw);
      const fits = value >= property.min && value <= property.max;
      return fits && (property.type === "number" || Number.isInteger(value)) ? value : undefined;
    }
  }
}

function expectation(property: Declaration): string {
  switch (property.type) {
    case "boolean":
      return "true or false";
    case "text":
      return "text";
    case "choice":
      return `one of ${property.choices.join(", ")}`;
    case "points": {
      const count = property.min === property.max ? property.min : `${property.min} to ${property.max}`;
      return `${count} points of ${property.dimensions} finite numbers each`;
    }
    default:
      return `${property.type === "integer" ? "a whole number" : "a number"} from ${property.min} to ${property.max}`;
  }
}

function quote(raw: unknown): string {
  if (typeof raw === "object") return Array.isArray(raw) ? `a list of ${raw.length}` : "an object";
  return typeof raw === "string" ? JSON.stringify(raw.slice(0, 40)) : `${raw as number}`;
}

/** One setting from a node's extras. A bad value gives the default, and a complaint. */
export function readSetting<P extends Declaration>(
  property: P,
  extras: Extras | null,
  complain?: (problem: string) => void,
): ValueOf<P> {
  const raw = extras?.[property.key];
  if (raw === undefined || raw === null || (property.unless && toBoolean(extras![property.unless]))) {
    return property.default as ValueOf<P>;
  }
  const value = parse(property, raw);
  if (value === undefined)
    complain?.(`"${property.key}" is ${quote(raw)}, but must be ${expectation(property)}`);
  return (value ?? property.default) as ValueOf<P>;
}

/** Most nodes have no extras, and share their table's defaults. */
const defaults = new WeakMap<object, object>();

export function readSettings<Table extends Record<string, Declaration>>(
  table: Table,
  extras: Extras | null,
  complain?: (problem: string) => void,
): Readonly<Settings<Table>> {
  if (!extras && defaults.has(table)) return defaults.get(table) as Settings<Table>;
  const settings: Record<string, unknown> = {};
  if (!extras) defaults.set(table, settings);
  for (const name in table) settings[name] = readSetting(table[name], extras, complain);
  return settings as Settings<Table>;
}

/**
 * Turns settings given in code into changes to extras, where undefined removes a key.
 * It throws for a bad value, before anything has changed.
 */
export function toExtras<Table extends Record<string, Declaration>>(
  table: Table,
  changes: Partial<Settings<Table>>,
): Extras {
  const extras: Record<string, unknown> = {};
  for (const [name, raw] of Object.entries(changes)) {
    if (raw === undefined) continue;
    if (!Object.hasOwn(table, name)) throw new RangeError(`There is no setting named ${name}.`);
    const property = table[name];
    const value = raw === null ? null : parse(property, raw);
    if (value === undefined)
      throw new RangeError(`${name} is ${quote(raw)}, but must be ${expectation(property)}.`);
    extras[property.key] = value ?? undefined;
    if (property.unless) extras[property.unless] = undefined;
  }
  return extras;
}
