/** "Use Secondary PVS" for `useSecondaryPvs`, in the manner of the Inspector's own labels. */
export function labelOf(name: string): string {
  return name
    .replace(/[A-Z]/g, " $&")
    .replace(/^./, (first) => first.toUpperCase())
    .replace(/\bPvs\b/, "PVS")
    .replace(/ Ms$/, " (ms)")
    .replace(/ Mb$/, " (MB)");
}

/** Such as "1 room" or "3 rooms". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
