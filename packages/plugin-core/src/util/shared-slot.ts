/** Each function that a slot has installed, and the one that it replaced. */
const replaced = new WeakMap<object, unknown>();

/**
 * A property that holds one function, which several clients need and the app may set at any time. One function is
 * installed for all the clients, so they can leave in any order.
 */
export class SharedSlot<F, Client> {
  clients: readonly Client[] = [];
  /** What the property would hold if there were no clients. */
  previous!: F;
  private installed: F | undefined;
  private isInherited = false;

  /** `wrap` is called again for each function that is found, so that one which the app has kept still calls its own. */
  constructor(
    private readonly owner: object,
    private readonly name: string,
    private readonly wrap: (previous: F) => F,
  ) {}

  /** Returns the way to leave. The last client to leave puts back what was found. */
  join(client: Client): () => void {
    const owner = this.owner as Record<string, F>;
    this.clients = [...this.clients, client];
    this.reclaim();
    return () => {
      this.clients = this.clients.filter((each) => each !== client);
      if (this.clients.length > 0 || owner[this.name] !== this.installed) return;
      owner[this.name] = this.previous;
      if (this.isInherited) Reflect.deleteProperty(owner, this.name);
    };
  }

  reclaim(): void {
    const owner = this.owner as Record<string, F>;
    const found = owner[this.name];
    if (found && found === this.installed) return;
    this.isInherited = !Object.hasOwn(owner, this.name);
    this.previous = replaced.has(found as object) ? (replaced.get(found as object) as F) : found;
    owner[this.name] = this.installed = this.wrap(this.previous);
    replaced.set(this.installed as object, this.previous);
  }
}

/** The value that a map has for a key, which is made if there is none. */
export function sharedBy<K extends object, V>(map: WeakMap<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
