/** What a command did not change, though it changed others like it. */
export interface LeftAlone {
  readonly node: string;
  /** Its place in the node's mesh, unless the whole node is meant. */
  readonly primitive?: number;
  readonly reason: string;
}

export function describeLeftAlone({ node, primitive, reason }: LeftAlone): string {
  return `"${node}"${primitive === undefined ? "" : `, primitive ${primitive},`} was left alone: ${reason}.`;
}
