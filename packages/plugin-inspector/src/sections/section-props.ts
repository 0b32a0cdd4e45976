import type { Session } from "../session.js";

export interface SectionProps<Subject> {
  readonly session: Session;
  /** What is selected. */
  readonly subject: Subject;
}
