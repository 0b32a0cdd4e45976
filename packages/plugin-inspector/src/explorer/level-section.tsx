import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService } from "@babylonjs/inspector";
import type { Session } from "../session.js";
import { ItemIcon } from "./item-icon.js";
import type { LevelItem } from "./level-tree.js";
import { nameOf } from "./names.js";

export function addLevelSection(explorer: ISceneExplorerService, session: Session): IDisposable {
  const { tree, editor } = session;
  return explorer.addSection<LevelItem>({
    displayName: "Rooms and Portals",
    order: 0,
    getRootEntities: () => tree.childrenOf(null),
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
