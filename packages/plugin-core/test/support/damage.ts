import fc from "fast-check";

/** Set SEEDS to search further than the everyday run does. */
export function runs(count: number) {
  return { seed: 2026, numRuns: count * Number(process.env.SEEDS ?? 1) };
}

/** Copies of some bytes, with a few changed and perhaps the end cut off. */
export function damageTo(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.nat(255)), { maxLength: 4 });
  return fc
    .tuple(changes, fc.option(fc.noBias(fc.nat(bytes.length)), { freq: 2, nil: bytes.length }))
    .map(([changed, length]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, value] of changed) copy[at] = value;
      return copy.slice(0, length);
    });
}

/** Copies of some JSON, with one value anywhere in it replaced or removed. */
export function jsonDamageTo<T>(json: T): fc.Arbitrary<T> {
  const pathsIn = (value: unknown): string[][] =>
    typeof value === "object" && value
      ? Object.entries(value).flatMap(([key, inner]) => [
          [key],
          ...pathsIn(inner).map((path) => [key, ...path]),
        ])
      : [];
  const values = fc.oneof(
    fc.constantFrom(undefined, null, -1, 0, 1, 0.5, 1e9, 2 ** 53, "", [], {}),
    fc.jsonValue({ maxDepth: 1 }),
  );
  return fc.tuple(fc.noBias(fc.constantFrom(...pathsIn(json))), values).map(([path, value]) => {
    const copy = JSON.parse(JSON.stringify(json));
    path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)!] = value;
    return copy;
  });
}
