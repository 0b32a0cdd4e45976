/** A sequence of values. Equal sequences are one object, which is far quicker to make and to compare than a text of them. */
export class Traits {
  private longer: Map<unknown, Traits> | null = null;
  private lastValue: unknown;
  private last: Traits | null = null;

  and(value: unknown): Traits {
    if (this.last && value === this.lastValue) return this.last;
    this.longer ??= new Map();
    if (!this.longer.has(value)) this.longer.set(value, new Traits());
    this.lastValue = value;
    return (this.last = this.longer.get(value)!);
  }
}
