import type { Portal } from "@babylon-portals/core";

/** These portals and their twins, which the manager does not list. */
export function withTwins(portals: readonly Portal[]): Portal[] {
  return portals.flatMap((portal) => (portal.twin ? [portal, portal.twin] : [portal]));
}
