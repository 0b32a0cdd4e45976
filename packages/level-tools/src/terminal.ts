/** Where text goes. */
export interface Output {
  write(text: string): unknown;
  /** Progress is shown only on a terminal. */
  readonly isTTY?: boolean;
}

export interface Streams {
  readonly stdout: Output;
  readonly stderr: Output;
}

/** What a command has to say. */
export interface Result {
  /** For `--json`. */
  readonly data: object;
  /** For people. */
  readonly lines: readonly string[];
  /** Whether the level has errors or leaks. */
  readonly hasFaults: boolean;
}

const CLEAR_LINE = "\r\u001b[K";

/** Names come from files, and must not be able to move the cursor or forge a line. */
export function asOneLine(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** One line of progress that rewrites itself. */
export class Progress {
  private shown = "";

  constructor(private readonly output: Output) {}

  show(step: string, fraction?: number): void {
    const text = fraction === undefined ? `${step}…` : `${step} ${Math.floor(fraction * 100)}%`;
    if (!this.output.isTTY || text === this.shown) return;
    this.shown = text;
    this.output.write(CLEAR_LINE + text);
  }

  of(step: string): { onProgress: (fraction: number) => void } {
    return { onProgress: (fraction) => this.show(step, fraction) };
  }

  clear(): void {
    if (this.shown) this.output.write(CLEAR_LINE);
    this.shown = "";
  }
}
