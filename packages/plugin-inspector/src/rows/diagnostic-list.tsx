import type { Diagnostic } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import type { ReactElement } from "react";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";
import { FindingButton } from "./finding-button.js";
import { useLiveValue } from "./hooks.js";
import { LongList } from "./long-list.js";

/** The faults of one node, or else of the whole level. A click selects a fault's node and takes the camera to it. */
export function DiagnosticList({ session, about }: { session: Session; about?: Node }): ReactElement | null {
  const all = useLiveValue(session, () => session.marks.diagnostics);
  const diagnostics = about ? all.filter(({ node }) => node === about) : all;
  if (about && diagnostics.length === 0) return null;

  const show = (node: Node): void => {
    const subject = session.tree.entityOn(node) ?? node;
    session.select(subject);
    goTo(subject);
  };
  const render = ({ node, ...finding }: Diagnostic): ReactElement => (
    <FindingButton {...finding} onClick={node ? () => show(node) : undefined} />
  );
  return <LongList items={diagnostics} render={render} />;
}
