import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IParticleSystem } from "@babylonjs/core/Particles/IParticleSystem.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { Node } from "@babylonjs/core/node.js";
import type { RoomCuller } from "../../manager/room-culler.js";
import { VisibilityNotifier, type VisibilityNotifierOptions } from "./visibility-notifier.js";

export interface VisibilityEnablerOptions extends VisibilityNotifierOptions {
  /** Whether to pause the animation groups that animate only the node and what is below it. Default: true. */
  readonly animationGroups?: boolean;
  /** Whether to pause the particle systems whose emitters are there. Default: true. */
  readonly particleSystems?: boolean;
  /** Whether to hold still the dynamic physics bodies there. Default: true. */
  readonly physicsBodies?: boolean;
}

/** Undoes one pause, unless the user has changed that thing since. */
type Resume = () => void;

const STATIC_BODY = 0;
const DYNAMIC_BODY = 2;

/** Pauses what goes on at and below a node while it is out of play, and resumes just what it paused. */
export class VisibilityEnabler extends VisibilityNotifier {
  private resumes: Resume[] | null = null;

  constructor(
    manager: RoomCuller,
    private readonly root: Node,
    private readonly options: VisibilityEnablerOptions = {},
  ) {
    super(manager, root, options);
  }

  /** Whether it has paused its node's branch. */
  get isPaused(): boolean {
    return this.resumes !== null;
  }

  /** Resumes what it paused, and stops. */
  override dispose(): void {
    this._onPlay(null);
    super.dispose();
  }

  /** @internal */
  protected override _onPlay(isInPlay: boolean | null): void {
    const { resumes } = this;
    if (isInPlay === false) {
      this.resumes ??= this.pause();
    } else if (resumes) {
      this.resumes = null;
      for (const resume of resumes) resume();
    }
  }

  private pause(): Resume[] {
    const { animationGroups = true, particleSystems = true, physicsBodies = true } = this.options;
    const scene = this.root.getScene();
    const branch = new Set<unknown>([this.root, ...this.root.getDescendants()]);
    const groups = scene.animationGroups.filter((group) => group.isPlaying && animatesOnly(group, branch));
    const systems = scene.particleSystems.filter((system) => branch.has(system.emitter));
    const bodies = [...branch].flatMap((node) => (node as TransformNode).physicsBody ?? []);
    return [
      ...(animationGroups ? groups.map(pauseGroup) : []),
      ...(particleSystems ? systems.map(pauseParticles) : []),
      ...(physicsBodies ? bodies.filter((body) => motionTypeOf(body) === DYNAMIC_BODY).map(holdStill) : []),
    ];
  }
}

/** Targets that are no nodes, such as morph targets and materials, are taken to go with the rest. */
function animatesOnly({ targetedAnimations }: AnimationGroup, branch: ReadonlySet<unknown>): boolean {
  const targets = targetedAnimations.map(({ target }) => target as object);
  const nodes = targets.filter((target) => "getDescendants" in target && !("getSkeleton" in target));
  return nodes.length > 0 && nodes.every((node) => branch.has(node));
}

function pauseGroup(group: AnimationGroup): Resume {
  group.pause();
  return () => {
    if (group.isStarted && !group.isPlaying) group.restart();
  };
}

/** Unlike `stop`, this keeps the particles where they are. */
function pauseParticles(system: IParticleSystem): Resume {
  const { updateSpeed } = system;
  system.updateSpeed = 0;
  return () => {
    if (system.updateSpeed === 0) system.updateSpeed = updateSpeed;
  };
}

function motionTypeOf(body: PhysicsBody): number {
  return body.getMotionType();
}

function holdStill(body: PhysicsBody): Resume {
  const [linear, angular] = [body.getLinearVelocity(), body.getAngularVelocity()];
  body.setMotionType(STATIC_BODY);
  return () => {
    if (body.isDisposed || motionTypeOf(body) !== STATIC_BODY) return;
    body.setMotionType(DYNAMIC_BODY);
    body.setLinearVelocity(linear);
    body.setAngularVelocity(angular);
  };
}
