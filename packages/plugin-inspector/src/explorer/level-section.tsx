import { Occluder, Room, RoomGroup } from "@babylon-portals/core";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService } from "@babylonjs/inspector";
import { SparkleRegular } from "@fluentui/react-icons";
import type { Session } from "../session.js";
import { ItemIcon } from "./item-icon.js";
import { LevelItem } from "./level-tree.js";
import { nameOf } from "./names.js";
import type { StartItem } from "./start-item.js";

export const ROOMS_SECTION = "Rooms and Portals";
export const OCCLUDERS_SECTION = "Occluders";

type Row = LevelItem | StartItem;

const isItem = (row: Row | null): row is LevelItem => row instanceof LevelItem;

export function addLevelSections(explorer: ISceneExplorerService, session: Session): IDisposable[] {
  const { tree, startItem } = session;
  const isOccluder = ({ entity }: LevelItem): boolean => entity instanceof Occluder;
  const roomRows = (): Row[] => {
    const rows = tree.childrenOf(null).filter((item) => !isOccluder(item));
    return session.manager.rooms.length > 0 ? rows : [startItem, ...rows];
  };
  return [
    addSection(explorer, session, ROOMS_SECTION, 0, roomRows),
    addSection(explorer, session, OCCLUDERS_SECTION, 1, () => tree.childrenOf(null).filter(isOccluder)),
  ];
}

function addSection(
  explorer: ISceneExplorerService,
  session: Session,
  displayName: string,
  order: number,
  getRootEntities: () => Row[],
): IDisposable {
  const { tree, editor } = session;
  const memberIn = (row: Row): Room | RoomGroup | null =>
    isItem(row) && (row.entity instanceof Room || row.entity instanceof RoomGroup) ? row.entity : null;
  const groupIn = (row: Row | null): RoomGroup | null =>
    isItem(row) && row.entity instanceof RoomGroup ? row.entity : null;
  return explorer.addSection<Row>({
    displayName,
    order,
    getRootEntities,
    getEntityChildren: (row) => (isItem(row) ? tree.childrenOf(row.entity) : []),
    getEntityDisplayInfo: (row) => ({
      get name(): string {
        if (!isItem(row)) return "No rooms yet: start here";
        return editor.history.isUnsaved(row.entity.node) ? `${nameOf(row.entity)} •` : nameOf(row.entity);
      },
      onChange: session.onChangedObservable,
    }),
    entityIcon: ({ entity: row }) =>
      isItem(row) ? <ItemIcon session={session} entity={row.entity} /> : <SparkleRegular />,
    getEntityAddedObservables: () => [tree.onReshapedObservable],
    getEntityRemovedObservables: () => [],
    dragDropConfig: {
      canDrag: (row) => memberIn(row) !== null,
      canDrop: (row, target) =>
        (target === null || groupIn(target) !== null) &&
        editor.membership.canMoveToGroup(memberIn(row)!, groupIn(target)),
      onDrop: (row, target) =>
        session.attempt(() => editor.membership.moveToGroup(memberIn(row)!, groupIn(target))),
    },
  });
}
