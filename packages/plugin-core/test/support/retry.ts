/** Far more than any seed needs. Jest cannot time out a loop that never yields, so the loop must end by itself. */
const MAX_TRIES = 1000;

/** The first result of `attempt` that is not null. */
export function retry<T>(wanted: string, attempt: () => T | null): T {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const result = attempt();
    if (result !== null) return result;
  }
  throw new Error(`${MAX_TRIES} tries did not give ${wanted}.`);
}
