/**
 * Lets threads divide the rooms of a long task. Each thread converts the same file and starts the same task, and its function
 * calls `work` for some of the numbers below `count`. In the thread that wants the outcome, it gives the results of all
 * threads, in the order of their numbers. A result can be sent with `postMessage`, and is not to be read or stored.
 */
export type ShareWork = <Result>(count: number, work: (index: number) => Result) => Promise<Result[]>;

export function checkShared(results: readonly unknown[], count: number): void {
  if (results.length !== count || results.includes(undefined))
    throw new Error("share must give one result for each room.");
}
