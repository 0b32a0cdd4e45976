import { Occluder, Portal, Room, RoomGroup } from "@babylon-portals/core";
import { Light } from "@babylonjs/core/Lights/light.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { IPropertiesService } from "@babylonjs/inspector";
import type { ComponentType, ReactElement } from "react";
import type { Entity } from "../editing/level-editor.js";
import type { LevelItem } from "../explorer/level-tree.js";
import type { StartItem } from "../explorer/start-item.js";
import { useChanges } from "../rows/hooks.js";
import { FirstRoomRows } from "../rows/start-rows.js";
import type { Session } from "../session.js";
import { GroupSettings } from "./group-sections.js";
import { LightReach } from "./light-section.js";
import { NodeSettings } from "./node-section.js";
import { OccluderForm, OccluderPlacement, OccluderSettings } from "./occluder-sections.js";
import { PortalPlacement, PortalPoints, PortalSettings } from "./portal-sections.js";
import { RoomContents, RoomHull, RoomSettings } from "./room-sections.js";
import type { SectionProps } from "./section-props.js";

/** Adds the sections of the Properties pane. */
export function addSections(properties: IPropertiesService, session: Session): IDisposable[] {
  const addFor = <Kind extends Entity>(
    isKind: (entity: Entity) => entity is Kind,
    sections: Record<string, ComponentType<SectionProps<Kind>>>,
  ): IDisposable =>
    properties.addSectionContent<LevelItem<Kind>>({
      key: `babylon-portals ${Object.keys(sections)[0]}`,
      predicate: (item): item is LevelItem<Kind> => session.tree.owns(item) && isKind(item.entity),
      content: Object.entries(sections).map(([section, Content]) => ({
        section,
        component: function Section({ context: { entity } }): ReactElement | null {
          useChanges(session);
          // The key keeps one entity's refusals and half-typed values from showing under the next.
          return session.tree.has(entity) ? (
            <Content key={entity.node.uniqueId} session={session} subject={entity} />
          ) : null;
        },
      })),
    });

  return [
    properties.addSectionContent<StartItem>({
      key: "babylon-portals start",
      predicate: (item): item is StartItem => item === session.startItem,
      content: [{ section: "Rooms and Portals", component: () => <FirstRoomRows session={session} /> }],
    }),
    addFor((entity) => entity instanceof Portal, {
      Portal: PortalSettings,
      "Portal Points": PortalPoints,
      Placement: PortalPlacement,
    }),
    addFor((entity) => entity instanceof Room, {
      Room: RoomSettings,
      Hull: RoomHull,
      Contents: RoomContents,
    }),
    addFor((entity) => entity instanceof RoomGroup, { "Room Group": GroupSettings }),
    addFor((entity) => entity instanceof Occluder, {
      Occluder: OccluderSettings,
      "Occluder Shape": OccluderForm,
      "Occluder Placement": OccluderPlacement,
    }),
    // After the first section. Left to itself it would come last of a dozen.
    properties.addSection({ identity: "Rooms and Portals", order: 0.5 }),
    properties.addSectionContent<Light>({
      key: "babylon-portals light",
      predicate: (light): light is Light =>
        light instanceof Light && light.getScene() === session.manager.scene,
      content: [
        {
          section: "Rooms and Portals",
          component: ({ context }) => <LightReach session={session} subject={context} />,
        },
      ],
    }),
    properties.addSectionContent<TransformNode>({
      key: "babylon-portals node",
      predicate: (node): node is TransformNode =>
        node instanceof TransformNode && node.getScene() === session.manager.scene,
      content: [
        {
          section: "Rooms and Portals",
          component: ({ context }) => (
            <NodeSettings key={context.uniqueId} session={session} subject={context} />
          ),
        },
      ],
    }),
  ];
}
