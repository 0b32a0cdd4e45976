import { Button, PropertyLine } from "@babylonjs/inspector";
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from "react";
import { reasonOf } from "../reason.js";
import type { Session } from "../session.js";
import { useGesture } from "./gesture.js";
import { Note } from "./note.js";
import { useRowStyles } from "./styles.js";

/** Runs an edit. If it throws or rejects, the row shows why. */
export type Attempt = (edit: () => unknown) => void;

interface Refusal {
  readonly attempt: Attempt;
  /** The reason, ready to render; null if the last edit was taken. */
  readonly reason: ReactElement | null;
  readonly count: number;
}

export function useRefusal(session: Session): Refusal {
  const [{ text, count }, setState] = useState({ text: "", count: 0 });
  useEffect(() => {
    if (!text) return undefined;
    const clear = (): void => setState((state) => ({ ...state, text: "" }));
    // After any other edit, or an undo, the reason may no longer hold.
    const observer = session.editor.history.onChangedObservable.add(clear);
    return () => observer.remove();
  }, [session, text]);

  const refuse = (error: unknown): void =>
    setState((state) => ({ text: reasonOf(error), count: state.count + 1 }));
  const attempt: Attempt = (edit) => {
    try {
      const result = edit();
      setState((state) => (state.text ? { ...state, text: "" } : state));
      if (result instanceof Promise) result.then(() => session.changed(), refuse);
    } catch (error) {
      refuse(error);
    }
    session.changed();
  };
  return { attempt, count, reason: text ? <Note isRefusal text={text} /> : null };
}

interface EditRowProps {
  readonly session: Session;
  readonly label: string;
  readonly help?: string;
  readonly children: (attempt: Attempt) => ReactNode;
}

/** A labelled row of controls, where a drag is one undo step, and a refused value is reset and the reason shown. */
export function EditRow({ session, label, help, children }: EditRowProps): ReactElement {
  const styles = useRowStyles();
  const { attempt, reason, count } = useRefusal(session);
  const gesture = useGesture(session.editor.history, `Change ${label}`);
  const controls = useRef<HTMLDivElement>(null);
  const fields = (): HTMLInputElement[] => [...(controls.current?.querySelectorAll("input") ?? [])];
  const focused = useRef(-1);
  // The field that was typed in is new after a refusal. It gets the focus back, unless the user has moved on to another.
  useEffect(() => {
    const field = fields()[focused.current] as HTMLInputElement | undefined;
    if (field && field.ownerDocument.activeElement === field.ownerDocument.body) field.focus();
    if (field?.matches(":focus")) field.select();
  }, [count]);
  return (
    <div role="group" aria-label={label} {...gesture}>
      <PropertyLine label={label} description={help}>
        {/* The Inspector's controls keep what was typed, so the key remounts them after a refusal. */}
        <div
          key={count}
          ref={controls}
          className={styles.controls}
          onFocusCapture={({ target }) => (focused.current = fields().indexOf(target as HTMLInputElement))}
        >
          {children(attempt)}
        </div>
      </PropertyLine>
      {reason}
    </div>
  );
}

export interface Action {
  readonly label: string;
  readonly help: string;
  readonly run: () => unknown;
  readonly disabled?: boolean;
  /** Whether it is a tool that is in use. */
  readonly isOn?: boolean;
}

/** Buttons side by side, with the reason below if one is refused. */
export function ActionRow({ session, actions }: { session: Session; actions: Action[] }): ReactElement {
  const styles = useRowStyles();
  const { attempt, reason } = useRefusal(session);
  return (
    <div>
      <div className={styles.buttons}>
        {actions.map(({ label, help, run, disabled, isOn }) => (
          <Button
            key={label}
            label={label}
            title={help}
            disabled={disabled}
            appearance={isOn ? "primary" : "secondary"}
            onClick={() => attempt(run)}
          />
        ))}
      </div>
      {reason}
    </div>
  );
}
