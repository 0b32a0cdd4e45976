import type { Diagnostic } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import { useState, type ReactElement } from "react";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";
import { FindingButton } from "./finding-button.js";
import { useLiveValue } from "./hooks.js";
import { LongList } from "./long-list.js";
import { useRowStyles } from "./styles.js";

/** The faults of one node, or else of the whole level, grouped by code. A click on one selects its node and goes there. */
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
  const byCode = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    if (!byCode.has(diagnostic.code)) byCode.set(diagnostic.code, []);
    byCode.get(diagnostic.code)!.push(diagnostic);
  }
  return (
    <LongList
      items={[...byCode.values()]}
      render={(group) =>
        group.length === 1 ? (
          render(group[0])
        ) : (
          <FoldedGroup key={group[0].code} group={group} render={render} />
        )
      }
    />
  );
}

interface FoldedGroupProps {
  /** Diagnostics of one code, worst first. */
  readonly group: readonly Diagnostic[];
  readonly render: (diagnostic: Diagnostic) => ReactElement;
}

function FoldedGroup({ group, render }: FoldedGroupProps): ReactElement {
  const styles = useRowStyles();
  const [isOpen, setIsOpen] = useState(false);
  const [{ severity, code }] = group;
  const message = `× ${group.length} ${isOpen ? "▾" : "▸"}`;
  return (
    <>
      <FindingButton {...{ severity, code, message, isOpen }} onClick={() => setIsOpen(!isOpen)} />
      {isOpen && (
        <div className={styles.indented}>
          <LongList items={group} render={render} />
        </div>
      )}
    </>
  );
}
