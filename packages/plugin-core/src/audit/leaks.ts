import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { addScaled, distance, dot, type Vec3 } from "../geometry/vector.js";
import type { Blame } from "./causes.js";
import type { CullCheck, Sight } from "./cull-check.js";
import { Lens } from "./lens.js";
import type { Leak, LeakCause, Picture } from "./report.js";
import type { Solids } from "./solids.js";

const ASPECT = 16 / 9;
const USUAL_FOV = 1;
const EXAMPLES_KEPT = 24;

/** Screen positions to try for the lost mesh: the middle first, then nearer the edges, which can turn the portals out of view. */
const PLACES = [0, 0.6, 0.95].flatMap((reach) =>
  reach === 0
    ? [[0, 0]]
    : [
        [reach, 0],
        [-reach, 0],
        [0, reach],
        [0, -reach],
      ],
);

interface Example {
  readonly sight: Sight;
  readonly blame: Blame;
  /** Where the fault is, in the world. */
  readonly point: Vec3;
}

interface Group {
  readonly culprit: object | null;
  readonly examples: Example[];
  /** How many lost lines ended on each mesh. */
  readonly meshes: Map<AbstractMesh, number>;
  count: number;
}

/** Gathers lost sight lines by what is at fault. */
export class LeakList {
  private readonly groups: Group[] = [];

  constructor(
    private readonly solids: Solids,
    private readonly check: CullCheck,
  ) {}

  add(sight: Sight, blame: Blame): void {
    const { cause, rooms, portal, occluder } = blame;
    const culprit = portal ?? occluder ?? (cause === "portal-missing" ? null : sight.mesh);
    const point = addScaled(sight.from.eye, sight.direction, blame.distance);
    // An opening with no portal has no name, and is known by its place.
    const isSameOpening = ({ blame: other, point: otherPoint }: Example): boolean =>
      other.rooms.some((room) => rooms.includes(room)) &&
      distance(point, otherPoint) < sight.from.roomSize / 2;
    const isSame = (other: Group): boolean =>
      other.culprit === culprit &&
      other.examples[0].blame.cause === cause &&
      (culprit !== null || other.examples.some(isSameOpening));
    const group = this.groups.find(isSame) ?? {
      culprit,
      examples: [],
      meshes: new Map<AbstractMesh, number>(),
      count: 0,
    };
    if (group.count === 0) this.groups.push(group);
    group.count++;
    group.meshes.set(sight.mesh, (group.meshes.get(sight.mesh) ?? 0) + 1);
    if (group.examples.length < EXAMPLES_KEPT) group.examples.push({ sight, blame, point });
  }

  /** Yields after each leak, with the fraction that is done. */
  *finish(pictureWidth: number, isRightHanded: boolean): Generator<number, Leak[]> {
    const groups = this.groups.toSorted((a, b) => b.count - a.count);
    const leaks: Leak[] = [];
    for (const { examples, meshes } of groups) {
      const { sight, blame, point, lens } = this.clearestOf(examples, meshes);
      const { eye, forward, spreadY } = lens;
      leaks.push({
        cause: blame.cause,
        message: describe(blame, sight.mesh),
        rooms: blame.rooms,
        portal: blame.portal ?? null,
        occluder: blame.occluder ?? null,
        mesh: sight.mesh,
        meshCount: meshes.size,
        pose: {
          position: new Vector3(...eye),
          target: new Vector3(...addScaled(eye, forward, sight.distance)),
          fov: 2 * Math.atan(spreadY),
        },
        faultPoint: new Vector3(...point),
        meshPoint: new Vector3(...addScaled(eye, sight.direction, sight.distance)),
        picture: pictureWidth > 0 ? this.paint(lens, pictureWidth, isRightHanded) : null,
      });
      yield leaks.length / groups.length;
    }
    return leaks;
  }

  private clearestOf(examples: readonly Example[], meshes: Group["meshes"]): Example & { lens: Lens } {
    const largestFirst = examples.toSorted(
      ({ sight: a }, { sight: b }) => meshes.get(b.mesh)! - meshes.get(a.mesh)! || a.distance - b.distance,
    );
    for (const fov of [USUAL_FOV, USUAL_FOV / 4]) {
      for (const [x, y] of PLACES) {
        for (const example of largestFirst) {
          const lens = lensWith(example.sight, x, y, Math.tan(fov / 2));
          if (lens && this.check.isLost(example.sight.mesh, this.check.cull(lens)))
            return { ...example, lens };
        }
      }
    }
    return { ...largestFirst[0], lens: this.check.lensAlong(largestFirst[0].sight) };
  }

  private paint(lens: Lens, width: number, isRightHanded: boolean): Picture {
    const { solids, check } = this;
    const height = Math.max(Math.round(width / ASPECT), 1);
    const wide = new Lens(lens.eye, lens.forward, lens.near, lens.spreadY, lens.spreadY * ASPECT);
    const drawn = check.cull(wide);
    const data = new Uint8ClampedArray(width * height * 4);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const x = (2 * ((pixel % width) + 0.5)) / width - 1;
      const direction = wide.through(
        isRightHanded ? x : -x,
        1 - (2 * (Math.floor(pixel / width) + 0.5)) / height,
      );
      const mesh = solids.cast(lens.eye, direction);
      const normal = mesh && solids.normal;
      const light = normal
        ? 0.3 + 0.35 * Math.abs(dot(normal, direction)) + 0.35 * Math.abs(dot(normal, [0.27, 0.8, 0.53]))
        : 0.15;
      // Each mesh gets its own shade, so that coplanar neighbours can be told apart.
      const shade = light * (225 + (((mesh?.uniqueId ?? 0) * 7) % 4) * 10);
      data.set(
        check.isLost(mesh, drawn)
          ? [50 + shade * 0.85, shade / 4, shade / 4, 255]
          : [shade, shade, shade, 255],
        pixel * 4,
      );
    }
    return { width, height, data };
  }
}

/** A camera that has a sight line near a point of its screen; null if it would look too steeply for that. */
function lensWith({ from, direction }: Sight, x: number, y: number, spread: number): Lens | null {
  const lensTo = (forward: Vec3): Lens => new Lens(from.eye, forward, from.near, spread, spread * ASPECT);
  const lens = lensTo(lensTo(direction).through(-x, -y));
  const m = lens.viewProjection;
  const [across, up, , ahead] = [0, 1, 2, 3].map((row) => dot(direction, [m[row], m[4 + row], m[8 + row]]));
  return Math.max(Math.abs(across), Math.abs(up)) < 0.98 * ahead ? lens : null;
}

function describe({ cause, rooms, portal, occluder }: Blame, mesh: AbstractMesh): string {
  const [from, to = from] = rooms.map(({ node }) => `"${node.name}"`);
  const [lost, culprit] = [mesh, (portal ?? occluder)?.node].map((node) => `"${node?.name}"`);
  const texts: Record<LeakCause, string> = {
    "portal-too-small": `${culprit} is smaller than its opening between ${from} and ${to}, so ${lost} is culled while it shows beside the portal. Enlarge the portal.`,
    "portal-missing": `An opening from ${from} to ${to} has no portal, so ${lost} is culled while it shows through it. Add a portal, or close the gap.`,
    "portal-wrong-link": `${culprit} is linked to ${from} but opens onto ${to}, so ${lost} is culled. Link it to the room behind it.`,
    "mesh-in-wrong-room": `${lost} belongs to ${to} but stands in ${from}, where it is culled. Move it below that room.`,
    "margin-too-large": `The margin of ${culprit} is too large: ${lost} reaches through it from ${to}, and is culled in ${from}. Lower the margin.`,
    "occluder-too-large": `${occluder ? `The occluder ${culprit}` : "An occluder"} is too large: it hides ${lost}, which is visible${from ? ` from ${from}` : ""}. Keep it inside what it stands for.`,
    unknown: `${lost} is culled while it is visible${from ? ` from ${from}` : ""}, though portals lead to it. Check the rooms' hulls and the level's diagnostics.`,
  };
  return texts[cause];
}
