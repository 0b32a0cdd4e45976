// Measures of a level cut through a room.

/** X and z. */
export type Spot = readonly [number, number];
export type Range = readonly [least: number, greatest: number];
/** Convex polygons that do not overlap. */
export type Section = readonly (readonly Spot[])[];

export function rangeOf(values: readonly number[]): Range {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

export function middleOf(spots: readonly Spot[]): Spot {
  const mean = (axis: number): number => spots.reduce((sum, spot) => sum + spot[axis], 0) / spots.length;
  return [mean(0), mean(1)];
}

export function areaOf(section: Section): number {
  let sum = 0;
  for (const spots of section)
    spots.forEach(([x, z], i) => (sum += ((spots.at(i - 1)![0] - x) * (spots.at(i - 1)![1] + z)) / 2));
  return sum;
}

/** How far a section reaches along an axis, both ways from a spot in it. Breaks up to `slack` wide are passed over. */
export function runThrough(section: Section, spot: Spot, axis: 0 | 1, slack: number): Range {
  const across = 1 - axis;
  const spans = section.map((spots) =>
    rangeOf(
      spots.flatMap((to, i) => {
        const from = spots.at(i - 1)!;
        if (from[across] <= spot[across] === to[across] <= spot[across]) return [];
        const share = (spot[across] - from[across]) / (to[across] - from[across]);
        return from[axis] + share * (to[axis] - from[axis]);
      }),
    ),
  );
  let [least, greatest] = [spot[axis], spot[axis]];
  const met = spans.filter(([from, to]) => from <= to).sort((a, b) => a[0] - b[0]);
  for (const [from, to] of met) if (from <= greatest + slack) greatest = Math.max(greatest, to);
  for (const [from, to] of met.reverse()) if (to >= least - slack) least = Math.min(least, from);
  return [least, greatest];
}
