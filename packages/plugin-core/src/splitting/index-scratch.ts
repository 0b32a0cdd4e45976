type Indices = Uint16Array | Uint32Array;

/** Each view is this many times as long as the one before. */
const GROWTH = 1.25;
const SHORTEST = 192;

/** Memory in which indices are gathered. Babylon uploads a whole array, so views of many lengths are kept, and none is made in a frame. */
export class IndexScratch {
  private readonly views: Indices[] = [];

  constructor(private readonly Type: Uint16ArrayConstructor | Uint32ArrayConstructor) {}

  /** An array with at least this many elements, and not many more. */
  viewOf(length: number): Indices {
    if (this.views.length === 0 || this.views[this.views.length - 1].length < length) this.grow(length);
    let i = 0;
    while (this.views[i].length < length) i++;
    return this.views[i];
  }

  private grow(length: number): void {
    const lengths = [SHORTEST];
    while (lengths.at(-1)! < length * 2) lengths.push(Math.ceil(lengths.at(-1)! * GROWTH));
    const all = new this.Type(lengths.at(-1)!);
    this.views.splice(0, Infinity, ...lengths.map((each) => all.subarray(0, each)));
  }
}
