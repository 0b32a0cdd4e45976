import { linear, type Colour } from "./palette.js";
import { normalise, perAxis, subtract, type Vec3 } from "./space.js";

/** One step of a lathe's outline, from the bottom up. */
export type Ring = readonly [radius: number, y: number];

/** Triangles with vertex colours, put together from a few solids. */
export class Shape {
  readonly positions: Vec3[] = [];
  readonly normals: Vec3[] = [];
  readonly colours: Vec3[] = [];
  readonly uvs: (readonly [number, number])[] = [];
  readonly indices: number[] = [];

  vertex(position: Vec3, normal: Vec3, colour: Colour, shade = 1): number {
    const light = linear(colour);
    this.normals.push(normal);
    this.colours.push(perAxis((channel) => light[channel] * shade));
    return this.positions.push(position) - 1;
  }

  /** A flat convex face, anticlockwise from the front. */
  face(corners: readonly Vec3[], colour: Colour, shadeAt: (corner: Vec3) => number = () => 1): this {
    const [u, v] = [subtract(corners[1], corners[0]), subtract(corners[2], corners[0])];
    const normal = normalise(
      perAxis((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
    );
    const [first, ...rest] = corners.map((corner) => this.vertex(corner, normal, colour, shadeAt(corner)));
    for (let i = 1; i < rest.length; i++) this.indices.push(first, rest[i - 1], rest[i]);
    return this;
  }

  /** A rectangle that faces +z, given by the middle of its lower edge. */
  panel([x, y, z]: Vec3, width: number, height: number, colour: Colour): this {
    const [left, right, top] = [x - width / 2, x + width / 2, y + height];
    return this.face(
      [
        [left, y, z],
        [right, y, z],
        [right, top, z],
        [left, top, z],
      ],
      colour,
    );
  }

  /** A box, given by the middle of its base. It darkens downwards, which passes for ambient occlusion. */
  box(base: Vec3, size: Vec3, colour: Colour, baseShade = 0.72): this {
    const centre: Vec3 = [base[0], base[1] + size[1] / 2, base[2]];
    for (const axis of [0, 1, 2]) {
      for (const side of [-1, 1]) {
        const corners = [
          [-1, -side],
          [1, -side],
          [1, side],
          [-1, side],
        ].map(([u, v]) => perAxis((i) => centre[i] + ([side, u, v][(i - axis + 3) % 3] * size[i]) / 2));
        this.face(corners, colour, (corner) => (corner[1] < centre[1] ? baseShade : 1));
      }
    }
    return this;
  }

  /** An outline turned about the vertical through `base`. Repeat a ring to get a sharp edge. */
  lathe(base: Vec3, outline: readonly Ring[], colour: Colour, sides = 10): this {
    const first = this.positions.length;
    outline.forEach(([radius, y], ring) => {
      const [before, after] = [outline[ring - 1] ?? outline[ring], outline[ring + 1] ?? outline[ring]];
      const [out, up] = [after[1] - before[1], before[0] - after[0]];
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
        const normal = normalise([out * sin, up, out * cos]);
        const position: Vec3 = [base[0] + radius * sin, base[1] + y, base[2] + radius * cos];
        this.vertex(position, normal, colour, 0.82 + 0.18 * normal[1]);
        if (ring === 0 || (before[0] === radius && before[1] === y)) continue;
        const [here, next] = [first + ring * sides + side, first + ring * sides + ((side + 1) % sides)];
        this.indices.push(here - sides, next - sides, next, here - sides, next, here);
      }
    });
    return this;
  }

  ball(centre: Vec3, radius: number, colour: Colour, sides = 8): this {
    const rings = Math.ceil(sides * 0.6);
    const outline = Array.from({ length: rings + 1 }, (_, ring): Ring => {
      const angle = (Math.PI * ring) / rings;
      return [radius * Math.sin(angle), -radius * Math.cos(angle)];
    });
    return this.lathe(centre, outline, colour, sides);
  }

  /** Four square legs under the corners of a `width` by `depth` rectangle. */
  legs(width: number, depth: number, height: number, thickness: number, colour: Colour): this {
    for (const x of [-width / 2, width / 2]) {
      for (const z of [-depth / 2, depth / 2]) this.box([x, 0, z], [thickness, height, thickness], colour);
    }
    return this;
  }
}
