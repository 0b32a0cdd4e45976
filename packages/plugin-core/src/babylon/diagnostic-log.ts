import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { DiagnosticCode, Finding } from "../format/diagnostics.js";

const MAX_LOGGED = 5;

/** Sends diagnostics to Babylon's logger and to the app, and keeps those that are about no node. */
export class DiagnosticLog {
  readonly observable = new Observable<Finding<Node>>();
  private readonly reported = new Map<string, Finding<Node>>();
  private loggedCount = 0;

  constructor(private readonly usesLogger: boolean) {}

  /** What `reportOnce` was given since the last `clear`. */
  get all(): Finding<Node>[] {
    return [...this.reported.values()];
  }

  /** Logs the first few faults of a conversion. */
  logConversion(diagnostics: readonly Finding<Node>[]): void {
    this.loggedCount = 0;
    for (const diagnostic of diagnostics) this.log(diagnostic);
  }

  /** For a fault found while running. */
  announce(diagnostic: Finding<Node>): void {
    this.log(diagnostic);
    this.observable.notifyObservers(diagnostic);
  }

  /** The same for a fault of the whole scene, which may be found again on every frame. */
  reportOnce(code: DiagnosticCode, message: string): void {
    if (this.reported.has(message)) return;
    this.reported.set(message, { severity: "warning", code, message, node: null });
    this.announce(this.reported.get(message)!);
  }

  clear(): void {
    this.reported.clear();
  }

  private log({ severity, code, message }: Finding<Node>): void {
    if (!this.usesLogger || severity === "info") return;
    this.loggedCount++;
    if (this.loggedCount <= MAX_LOGGED) Logger.Warn(`babylon-portals: ${code}: ${message}`);
    if (this.loggedCount === MAX_LOGGED + 1)
      Logger.Warn("babylon-portals: More faults are listed in manager.diagnostics.");
  }
}
