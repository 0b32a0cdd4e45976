/**
 * - `error`: part of the level does not work.
 * - `warning`: it works, perhaps not as meant.
 * - `info`: it works, and could work better.
 */
export type Severity = "error" | "warning" | "info";

const SEVERITIES: Record<DiagnosticCode, Severity> = {
  "no-rooms": "error",
  "bad-transform": "error",
  "portal-degenerate": "error",
  "portal-outside-room": "error",
  "bad-extras": "warning",
  "newer-format": "warning",
  "misleading-name": "warning",
  "near-miss": "warning",
  "link-not-found": "warning",
  "portal-to-nowhere": "warning",
  "portal-facing-inward": "warning",
  "portal-bent": "warning",
  "portal-concave": "warning",
  "portal-gap": "warning",
  "room-empty": "warning",
  "room-no-roof": "warning",
  "room-unreachable": "warning",
  "room-overlap": "warning",
  "static-moved": "warning",
  "culling-unavailable": "warning",
  "too-many-lights": "warning",
  "lights-left-alone": "warning",
  "occluder-unusable": "warning",
  "baked-data-ignored": "warning",
  "merging-not-enabled": "warning",
  "feature-missing": "warning",
  "unknown-shader": "warning",
  "portal-twin": "info",
  "portal-facing-unknown": "info",
};

/** Stable: a code keeps its meaning in every release. */
export type DiagnosticCode =
  | "no-rooms"
  | "bad-transform"
  | "portal-degenerate"
  | "portal-outside-room"
  | "bad-extras"
  | "newer-format"
  | "misleading-name"
  | "near-miss"
  | "link-not-found"
  | "portal-to-nowhere"
  | "portal-facing-inward"
  | "portal-bent"
  | "portal-concave"
  | "portal-gap"
  | "room-empty"
  | "room-no-roof"
  | "room-unreachable"
  | "room-overlap"
  | "static-moved"
  | "culling-unavailable"
  | "too-many-lights"
  | "lights-left-alone"
  | "occluder-unusable"
  | "baked-data-ignored"
  | "merging-not-enabled"
  | "feature-missing"
  | "unknown-shader"
  | "portal-twin"
  | "portal-facing-unknown";

/** A fault in a level, about a node of type `N`. */
export interface Finding<N> {
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  /** What is wrong and how to fix it. It quotes node names as they are, so show it as text. */
  readonly message: string;
  /** Null for a fault of the whole level. */
  readonly node: N | null;
}

/** Records one fault. The text follows the node's quoted name. */
export type Report = (code: DiagnosticCode, text: string, severity?: Severity) => void;

const NONE: readonly never[] = [];
const ORDER: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

/** The findings of one kind of check, by node, so that checking a node again replaces what was said of it. */
export class DiagnosticList<N extends { readonly name: string }> {
  private readonly byNode = new Map<N | null, Finding<N>[]>();

  /** Forgets what was found about a node, and returns the way to say what is found now. */
  resetFor(node: N | null): Report {
    this.forget(node);
    return (code, text, severity = SEVERITIES[code]) => {
      const findings = this.byNode.get(node) ?? [];
      findings.push({ severity, code, message: node ? `"${node.name}" ${text}` : text, node });
      this.byNode.set(node, findings);
    };
  }

  about(node: N | null): readonly Finding<N>[] {
    return this.byNode.get(node) ?? NONE;
  }

  forget(node: N | null): void {
    this.byNode.delete(node);
  }

  get all(): Finding<N>[] {
    return [...this.byNode.values()].flat();
  }
}

export function worstFirst<N>(findings: readonly Finding<N>[]): Finding<N>[] {
  return findings.toSorted((a, b) => ORDER[a.severity] - ORDER[b.severity]);
}

/** A length or volume, with no more digits than a person wants. */
export function rounded(value: number): number {
  return Number(value.toPrecision(2));
}
