import type { Node } from "@babylonjs/core/node.js";
import type { Declaration, Settings } from "../format/properties.js";
import { readSettings, toExtras } from "../format/settings.js";
import { extrasOf, changeSettings } from "./extras.js";

/** The settings of a room, portal or group, kept in step with its node's extras. */
export class NodeSettings<Table extends Record<string, Declaration>> {
  private cached: Settings<Table> | null = null;

  constructor(
    private readonly table: Table,
    private readonly node: Node,
  ) {}

  get values(): Readonly<Settings<Table>> {
    return this.cached ?? this.read();
  }

  read(complain?: (problem: string) => void): Settings<Table> {
    return (this.cached = readSettings(this.table, extrasOf(this.node), complain));
  }

  /** Throws for a bad value, and then changes nothing. */
  change(changes: Partial<Settings<Table>>): void {
    const extras = toExtras(this.table, changes);
    this.cached = null;
    changeSettings(this.node, extras);
  }
}
