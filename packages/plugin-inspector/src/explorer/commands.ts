import { Room } from "@babylon-portals/core";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService } from "@babylonjs/inspector";
import {
  AddRegular,
  BuildingRegular,
  CubeRegular,
  DeleteRegular,
  LocationArrowRegular,
  ShieldRegular,
  type FluentIcon,
} from "@fluentui/react-icons";
import { NEW_SHAPES } from "../editing/occluder-edits.js";
import { meshesOf } from "../editing/occluder-shape.js";
import { labelOf } from "../rows/labels.js";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";
import { OCCLUDERS_SECTION } from "./level-section.js";
import type { LevelItem } from "./level-tree.js";

interface Command<Subject> {
  readonly displayName: string;
  readonly icon: FluentIcon;
  readonly mode: "inline" | "contextMenu";
  readonly hotKey?: { readonly keyCode: string };
  readonly run: (subject: Subject) => void;
}

/** The commands on the level's own rows, and on the scene's nodes. */
export function addCommands(explorer: ISceneExplorerService, session: Session): IDisposable[] {
  const { editor, tree, manager } = session;
  const isItem = (subject: unknown): subject is LevelItem => tree.owns(subject);
  const isRoom = (subject: unknown): subject is LevelItem<Room> =>
    isItem(subject) && subject.entity instanceof Room;
  const isNode = (subject: unknown): subject is TransformNode =>
    subject instanceof TransformNode && subject.getScene() === manager.scene;
  const hasMesh = (subject: unknown): subject is TransformNode =>
    isNode(subject) && meshesOf(subject).length > 0;

  const add = <Subject extends object>(
    predicate: (subject: unknown) => subject is Subject,
    { run, ...look }: Command<Subject>,
  ): IDisposable =>
    explorer.addEntityCommand<Subject>({
      predicate,
      order: 1000,
      getCommand: (subject) => ({
        ...look,
        type: "action",
        execute: () => session.attempt(() => run(subject)),
      }),
    });

  return [
    ...(["inline", "contextMenu"] as const).map((mode) =>
      add(isItem, {
        displayName: "Go To",
        icon: LocationArrowRegular,
        mode,
        run: ({ entity }) => goTo(entity),
      }),
    ),
    add(isRoom, {
      displayName: "Add Portal",
      icon: AddRegular,
      mode: "contextMenu",
      run: ({ entity }) => session.select(editor.portals.add(entity)),
    }),
    add(isItem, {
      displayName: "Delete",
      icon: DeleteRegular,
      mode: "contextMenu",
      hotKey: { keyCode: "Delete" },
      run: ({ entity }) => editor.remove(entity),
    }),
    add(isNode, {
      displayName: "Make Room",
      icon: CubeRegular,
      mode: "contextMenu",
      run: (node) => session.select(editor.makeRoom(node)),
    }),
    add(isNode, {
      displayName: "Make Room Group",
      icon: BuildingRegular,
      mode: "contextMenu",
      run: (node) => session.select(editor.makeGroup(node)),
    }),
    add(hasMesh, {
      displayName: "Make Occluder",
      icon: ShieldRegular,
      mode: "contextMenu",
      run: (node) => session.select(editor.occluders.makeFrom(node)),
    }),
    ...NEW_SHAPES.map((shape, order) =>
      explorer.addSectionCommand({
        predicate: (section): section is typeof OCCLUDERS_SECTION => section === OCCLUDERS_SECTION,
        order,
        getCommand: () => ({
          displayName: `Add ${labelOf(shape)}`,
          icon: AddRegular,
          mode: "contextMenu",
          type: "action",
          execute: () => session.attempt(() => session.select(editor.occluders.add(shape))),
        }),
      }),
    ),
  ];
}
