import { Portal, Room } from "@babylon-portals/core";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService } from "@babylonjs/inspector";
import {
  AddRegular,
  ArrowJoinRegular,
  BuildingRegular,
  CubeRegular,
  DeleteRegular,
  LocationArrowRegular,
  SearchRegular,
  ShieldRegular,
  type FluentIcon,
} from "@fluentui/react-icons";
import { NEW_SHAPES } from "../editing/occluder-edits.js";
import { isPrimitive, meshesOf } from "../editing/occluder-shape.js";
import { canJoinAcross, joinAcross } from "../editing/room-joining.js";
import { labelOf } from "../rows/labels.js";
import { addRoomAction, bakeAction, findRoomsAction, newGroupAction } from "../sections/start-actions.js";
import type { Session } from "../session.js";
import { goTo } from "../view/go-to.js";
import { OCCLUDERS_SECTION, ROOMS_SECTION } from "./level-section.js";
import type { LevelItem } from "./level-tree.js";

interface Command<Subject> {
  readonly displayName: string;
  readonly icon: FluentIcon;
  readonly mode: "inline" | "contextMenu";
  readonly hotKey?: { readonly keyCode: string };
  readonly run: (subject: Subject) => void;
}

const NO_ROW = Symbol("no row");

const START_COMMANDS = [
  [findRoomsAction, SearchRegular],
  [addRoomAction, CubeRegular],
  [bakeAction, ShieldRegular],
  [newGroupAction, BuildingRegular],
] as const;

/** The commands on the level's own rows, and on the scene's nodes. */
export function addCommands(explorer: ISceneExplorerService, session: Session): IDisposable[] {
  // The explorer asks which commands a row has only when the list of commands changes, so an unused one is added again.
  const addUnused = (): IDisposable[] => {
    const never = {
      predicate: (subject: unknown): subject is never => subject === NO_ROW,
      getCommand: (subject: never) => subject,
    };
    return [explorer.addEntityCommand(never), explorer.addSectionCommand(never)];
  };
  let unused: IDisposable[] = [];
  const dropUnused = (): void => unused.forEach((command) => command.dispose());
  const observer = session.tree.onReshapedObservable.add(() => {
    dropUnused();
    unused = addUnused();
  });
  return [
    ...addEachCommand(explorer, session),
    { dispose: () => observer.remove() },
    { dispose: dropUnused },
  ];
}

function addEachCommand(explorer: ISceneExplorerService, session: Session): IDisposable[] {
  const { editor, tree, manager } = session;
  const isItem = (subject: unknown): subject is LevelItem => tree.owns(subject);
  const isRoom = (subject: unknown): subject is LevelItem<Room> =>
    isItem(subject) && subject.entity instanceof Room;
  const isNode = (subject: unknown): subject is TransformNode =>
    subject instanceof TransformNode && subject.getScene() === manager.scene && editor.canTakeRole(subject);
  const isJoinable = (subject: unknown): subject is LevelItem<Portal> =>
    isItem(subject) && subject.entity instanceof Portal && canJoinAcross(subject.entity);
  const hasMesh = (subject: unknown): subject is TransformNode =>
    subject instanceof TransformNode &&
    meshesOf(subject).length > 0 &&
    isNode(isPrimitive(subject) ? subject.parent : subject);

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
    add(isRoom, {
      displayName: "New Group",
      icon: BuildingRegular,
      mode: "contextMenu",
      run: ({ entity }) => session.select(editor.membership.addGroup(entity)),
    }),
    add(isJoinable, {
      displayName: "Join Its Rooms",
      icon: ArrowJoinRegular,
      mode: "contextMenu",
      run: ({ entity }) => session.select(joinAcross(editor, entity)),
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
    ...START_COMMANDS.map(([actionOf, icon], order) =>
      explorer.addSectionCommand({
        predicate: (section): section is typeof ROOMS_SECTION =>
          section === ROOMS_SECTION && (actionOf !== newGroupAction || manager.rooms.length > 0),
        order,
        getCommand: () => ({
          displayName: actionOf(session).label,
          icon,
          mode: "contextMenu",
          type: "action",
          // While its task is running, there is nothing more to start.
          execute: () => session.attempt(() => actionOf(session).disabled || actionOf(session).run()),
        }),
      }),
    ),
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
