import type { Node } from "@babylonjs/core/node.js";
import { PropertyLine } from "@babylonjs/inspector";
import { Body1, Link } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Entity } from "../editing/level-editor.js";
import { nameOf } from "../explorer/names.js";
import type { Session } from "../session.js";
import { LongList } from "./long-list.js";

type Subject = Entity | Node;

interface LabelProps {
  readonly session: Session;
  readonly label: string;
  readonly help?: string;
}

export function SelectLink({ session, subject }: { session: Session; subject: Subject }): ReactElement {
  return <Link onClick={() => session.select(subject)}>{nameOf(subject)}</Link>;
}

export function LinkRow({
  session,
  label,
  help,
  subject,
}: LabelProps & { subject: Subject | null }): ReactElement {
  return (
    <PropertyLine label={label} description={help}>
      {subject ? <SelectLink session={session} subject={subject} /> : <Body1>None</Body1>}
    </PropertyLine>
  );
}

export function Links({ session, read }: { session: Session; read: () => readonly Subject[] }): ReactElement {
  return <LongList items={read()} render={(subject) => <SelectLink session={session} subject={subject} />} />;
}

/** A row that unfolds into links. A list given as a function is costly, and is worked out only when unfolded. */
export function LinkListRow(
  props: LabelProps & { subjects: readonly Subject[] | (() => readonly Subject[]) },
): ReactElement {
  const { session, label, help, subjects } = props;
  const isLazy = typeof subjects === "function";
  return (
    <div role="group" aria-label={label}>
      <PropertyLine
        label={label}
        description={help}
        expandedContent={<Links session={session} read={isLazy ? subjects : () => subjects} />}
      >
        {!isLazy && <Body1>{subjects.length}</Body1>}
      </PropertyLine>
    </div>
  );
}
