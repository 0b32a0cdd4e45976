import { Occluder } from "@babylon-portals/core";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService } from "@babylonjs/inspector";
import type { Session } from "../session.js";
import { ItemIcon } from "./item-icon.js";
import type { LevelItem } from "./level-tree.js";
import { nameOf } from "./names.js";

export const OCCLUDERS_SECTION = "Occluders";

export function addLevelSections(explorer: ISceneExplorerService, session: Session): IDisposable[] {
  const isOccluder = ({ entity }: LevelItem): boolean => entity instanceof Occluder;
  return [
    addSection(explorer, session, "Rooms and Portals", 0, (item) => !isOccluder(item)),
    addSection(explorer, session, OCCLUDERS_SECTION, 1, isOccluder),
  ];
}

function addSection(
  explorer: ISceneExplorerService,
  session: Session,
  displayName: string,
  order: number,
  holds: (item: LevelItem) => boolean,
): IDisposable {
  const { tree, editor } = session;
  return explorer.addSection<LevelItem>({
    displayName,
    order,
    getRootEntities: () => tree.childrenOf(null).filter(holds),
    getEntityChildren: ({ entity }) => tree.childrenOf(entity),
    getEntityDisplayInfo: ({ entity }) => ({
      get name(): string {
        return editor.history.isUnsaved(entity.node) ? `${nameOf(entity)} •` : nameOf(entity);
      },
      onChange: session.onChangedObservable,
    }),
    entityIcon: ({ entity: item }) => <ItemIcon session={session} entity={item.entity} />,
    getEntityAddedObservables: () => [tree.onReshapedObservable],
    getEntityRemovedObservables: () => [],
  });
}
