export const NONE = -1;

/** The first `length` elements of `data` are handles. */
export interface HandleList {
  readonly data: Int32Array;
  readonly length: number;
}
