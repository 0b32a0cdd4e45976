let missed = 0;

export function heading(text: string): void {
  console.log(`\n## ${text}\n`);
}

/** Prints a Markdown table, ready for the docs. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const cells = [
    header,
    ...rows.map((row) => row.map((cell) => (typeof cell === "number" ? figure(cell) : cell))),
  ];
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  console.log(
    [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n") + "\n",
  );
}

export function figure(value: number): string {
  const digits =
    Number.isInteger(value) || Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3));
  return digits.toLocaleString("en", { maximumFractionDigits: 6 });
}

export function target(claim: string, isMet: boolean): void {
  if (!isMet) missed++;
  console.log(`- ${isMet ? "met" : "MISSED"}: ${claim}`);
}

export function missedTargets(): number {
  return missed;
}
