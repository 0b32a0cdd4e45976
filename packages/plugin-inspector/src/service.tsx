// Without these, the Inspector's own rows throw for a selected mesh in an app that imports Babylon by deep path.
import "@babylonjs/core/Engines/AbstractEngine/abstractEngine.query.js";
import "@babylonjs/core/Engines/Extensions/engine.query.js";

import type { RoomManager } from "@babylon-portals/core";
import type { IDisposable } from "@babylonjs/core/scene.js";
import {
  GizmoServiceIdentity,
  PropertiesServiceIdentity,
  SceneExplorerServiceIdentity,
  SelectionServiceIdentity,
  ShellServiceIdentity,
} from "@babylonjs/inspector";
import type {
  IGizmoService,
  IPropertiesService,
  ISceneExplorerService,
  ISelectionService,
  IShellService,
} from "@babylonjs/inspector";
import { DoorArrowRightRegular } from "@fluentui/react-icons";
import { useEffect, type ReactElement } from "react";
import { addCommands } from "./explorer/commands.js";
import { addLevelSections } from "./explorer/level-section.js";
import { ManagerPane } from "./pane/manager-pane.js";
import type { PortalsServiceOptions } from "./public-types.js";
import { addSections } from "./sections/add-sections.js";
import { Session } from "./session.js";
import { showFirstView } from "./shell/first-view.js";
import { listenForShortcuts } from "./shell/shortcuts.js";
import { Toolbar } from "./shell/toolbar.js";
import { listenForClicks } from "./view/clicks.js";

const PANE = "Rooms and Portals";

/** In the order that `startService` takes them. */
export const SERVICES_CONSUMED: readonly symbol[] = [
  SceneExplorerServiceIdentity,
  PropertiesServiceIdentity,
  ShellServiceIdentity,
  SelectionServiceIdentity,
  GizmoServiceIdentity,
];

/** Adds everything to an Inspector that is opening. */
export function startService(
  manager: RoomManager,
  options: PortalsServiceOptions,
  explorer: ISceneExplorerService,
  properties: IPropertiesService,
  shell: IShellService,
  selection: ISelectionService,
  gizmos: IGizmoService,
): IDisposable {
  const session = new Session(manager, options, selection, gizmos);
  const parts: IDisposable[] = [
    session,
    listenForClicks(session),
    listenForShortcuts(session),
    ...addLevelSections(explorer, session),
    ...addCommands(explorer, session),
    ...addSections(properties, session),
    shell.addSidePane({
      key: PANE,
      title: PANE,
      icon: DoorArrowRightRegular,
      order: 1000,
      // On the right, a click on a diagnostic would swap the list for the Properties pane.
      horizontalLocation: "left",
      verticalLocation: "top",
      teachingMoment: false,
      content: () => <ManagerPane session={session} />,
    }),
    shell.addToolbarItem({
      key: "Rooms and Portals",
      horizontalLocation: "left",
      verticalLocation: "bottom",
      teachingMoment: false,
      component: function Tools(): ReactElement {
        // The shell can show a pane only once it is on the page, which it is when its toolbar is.
        useEffect(() => showFirstView(session, shell, PANE), []);
        return <Toolbar session={session} />;
      },
    }),
  ];
  return { dispose: () => parts.toReversed().forEach((part) => part.dispose()) };
}
