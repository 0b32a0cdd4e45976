import { afterEach, beforeEach, jest } from "@jest/globals";

/**
 * Makes each look at `performance.now` find it `milliseconds` later, in the tests around the call. Sliced work then
 * pauses at the same steps however fast the machine is. With 0, all work fits into one slice.
 */
export function useSteppedClock(milliseconds: number): void {
  let restore: () => void;
  beforeEach(() => {
    let now = 0;
    const spy = jest.spyOn(performance, "now").mockImplementation(() => (now += milliseconds));
    restore = () => spy.mockRestore();
  });
  afterEach(() => restore());
}
