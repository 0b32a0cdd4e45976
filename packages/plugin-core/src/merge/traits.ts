/** An interned sequence of values: equal sequences are one object, which is far quicker to make and compare than a string key. */
export class Traits {
  private extensions: Map<unknown, Traits> | null = null;
  private lastValue: unknown;
  private last: Traits | null = null;

  and(value: unknown): Traits {
    if (this.last && value === this.lastValue) return this.last;
    this.extensions ??= new Map();
    if (!this.extensions.has(value)) this.extensions.set(value, new Traits());
    this.lastValue = value;
    return (this.last = this.extensions.get(value)!);
  }
}
