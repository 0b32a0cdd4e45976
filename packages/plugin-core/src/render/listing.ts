import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { CameraView } from "../babylon/camera-view.js";
import type { Level } from "../conversion/level.js";
import { CandidateList } from "./candidate-list.js";
import { ListMembers, MAX_WALKED } from "./list-members.js";

/** Tells which meshes a pass with a list of its own draws. */
export class Listing {
  private readonly marked: CandidateList;

  constructor(private readonly level: Level) {
    this.marked = new CandidateList(level.tracker.slots);
  }

  /** The test holds until the next call. Give `length` for a list that is filled for each pass: that is walked whole. */
  testFor(list: readonly AbstractMesh[] | null, length?: number): CameraView["isListed"] {
    const { scene } = this.level;
    if (!list || (list === scene.meshes && (length ?? list.length) === list.length)) return null;
    if (length === undefined && list.length > MAX_WALKED)
      return ListMembers.of(list, this.marked.isKnown, scene.getFrameId()).has;
    this.marked.begin().addMeshes(list, length);
    return this.isMarked;
  }

  private readonly isMarked = (mesh: AbstractMesh): boolean => this.marked.has(mesh);
}
