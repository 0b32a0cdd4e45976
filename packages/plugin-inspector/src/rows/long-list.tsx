import { Link } from "@fluentui/react-components";
import { Fragment, useState, type ReactElement } from "react";
import { Note } from "./note.js";
import { useRowStyles } from "./styles.js";

const BATCH = 25;

interface LongListProps<Item> {
  readonly items: readonly Item[];
  readonly render: (item: Item) => ReactElement;
}

/** A list that may run to thousands, shown a batch at a time. */
export function LongList<Item>({ items, render }: LongListProps<Item>): ReactElement {
  const styles = useRowStyles();
  const [shown, setShown] = useState(BATCH);
  return (
    <div className={styles.list}>
      {items.length === 0 && <Note text="None" />}
      {items.slice(0, shown).map((item, index) => (
        <Fragment key={index}>{render(item)}</Fragment>
      ))}
      {items.length > shown && (
        <Link appearance="subtle" onClick={() => setShown(shown * 2)}>
          {items.length - shown} more…
        </Link>
      )}
    </div>
  );
}
