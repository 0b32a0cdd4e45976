import type { Occluder } from "@babylon-portals/core";
import { getSettings } from "@babylon-portals/core/edit";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { ReactElement } from "react";
import { isEmptyNode, toWorld } from "../editing/node-place.js";
import { cornersOf, isFlat, middleOf, type Rim } from "../editing/occluder-shape.js";
import { DiagnosticList } from "../rows/diagnostic-list.js";
import { ActionRow, EditRow } from "../rows/edit-row.js";
import { NumberField } from "../rows/fields.js";
import { useLiveValue } from "../rows/hooks.js";
import { LinkRow } from "../rows/links.js";
import { Note } from "../rows/note.js";
import { PlacementRows } from "../rows/placement-rows.js";
import { PointRows } from "../rows/point-rows.js";
import { SettingRows } from "../rows/setting-rows.js";
import { SnappingRows } from "../rows/snapping-rows.js";
import { SwitchNote } from "../rows/switch-note.js";
import { FIRST_HANDLE } from "../view/occluder-grips.js";
import type { SectionProps } from "./section-props.js";

type Props = SectionProps<Occluder>;

export function OccluderSettings({ session, subject: occluder }: Props): ReactElement {
  const { node, shape } = occluder;
  // The game may switch it as it runs.
  const active = useLiveValue(session, () => occluder.active);
  return (
    <>
      <DiagnosticList session={session} about={node} />
      <LinkRow session={session} label="Node" subject={node} />
      <SettingRows
        session={session}
        kind="occluder"
        values={{ ...getSettings(node, "occluder"), active }}
        fallbacks={{ shape: shape ?? "box" }}
        omit={shape === "spheres" || shape === "box" ? ["twoWay"] : []}
        onChange={(changes, label) => session.editor.set(node, "occluder", changes, label)}
      />
      <SwitchNote node={node} kind="occluder" />
    </>
  );
}

export function OccluderForm(props: Props): ReactElement {
  const { shape } = props.subject;
  if (shape === null || shape === "mesh")
    return <Note text="It takes the shape of its mesh. Set another shape to edit it here." />;
  return (
    <>
      {shape === "spheres" && <SphereRows {...props} />}
      {shape === "polygon" && <RimRows {...props} rim="points" />}
      {(shape === "box" || shape === "quad") && <SizeRows {...props} />}
      {isFlat(props.subject) && <HoleRows {...props} />}
      <SnappingRows session={props.session} />
    </>
  );
}

export function OccluderPlacement({ session, subject: occluder }: Props): ReactElement {
  const { occluders } = session.editor;
  const { node } = occluder;
  // The game, or the Inspector's own gizmo, may move it.
  useLiveValue(session, () => toWorld(node, Vector3.Zero()).toString());
  if (!isEmptyNode(node)) return <Note text="It follows its node, which also holds a mesh or other nodes." />;
  return (
    <PlacementRows
      session={session}
      label="Position"
      position={toWorld(node, Vector3.Zero())}
      moveTo={(point) => occluders.moveTo(occluder, point)}
      turn={(axis, angle) => occluders.turn(occluder, axis, angle)}
      action={{
        label: "Center the Node",
        help: "Move the node to the middle of the shape, which stays where it is.",
        disabled: middleOf(occluder).length() < 1e-6,
        run: () => occluders.centreNode(occluder),
      }}
    />
  );
}

function SphereRows({ session, subject: occluder }: Props): ReactElement {
  const { occluders } = session.editor;
  const { spheres } = occluder;
  return (
    <PointRows
      session={session}
      noun="Sphere"
      least={1}
      points={spheres.map(({ center }) => center.asArray())}
      move={(index, to) => occluders.setSphere(occluder, index, { center: Vector3.FromArray(to) })}
      add={(beside) => occluders.addSphere(occluder, beside)}
      remove={(index) => occluders.removeSphere(occluder, index)}
      pickedRows={(index) => (
        <EditRow
          key={index}
          session={session}
          label={`Radius ${index + 1}`}
          help="That of the picked sphere."
        >
          {(attempt) => (
            <NumberField
              value={spheres[index].radius}
              attempt={attempt}
              onChange={(radius) => occluders.setSphere(occluder, index, { radius })}
            />
          )}
        </EditRow>
      )}
    />
  );
}

function SizeRows({ session, subject: occluder }: Props): ReactElement[] {
  const labels = isFlat(occluder) ? ["Width", "Height"] : ["Width", "Height", "Depth"];
  return labels.map((label, axis) => (
    <EditRow key={label} session={session} label={label}>
      {(attempt) => (
        <NumberField
          value={occluder.size.asArray()[axis]}
          attempt={attempt}
          onChange={(length) => session.editor.occluders.resize(occluder, axis, length)}
        />
      )}
    </EditRow>
  ));
}

function RimRows({ session, subject: occluder, rim }: Props & { readonly rim: Rim }): ReactElement {
  const { occluders } = session.editor;
  const corners = cornersOf(occluder, rim);
  return (
    <PointRows
      session={session}
      noun={rim === "points" ? "Point" : "Hole Point"}
      least={3}
      firstHandle={FIRST_HANDLE[rim]}
      points={corners.map((corner) => corner.asArray())}
      move={(index, to) => occluders.setPoints(occluder, rim, corners.with(index, Vector2.FromArray(to)))}
      add={(after) => occluders.addPoint(occluder, rim, after)}
      remove={(index) => occluders.removePoint(occluder, rim, index)}
    />
  );
}

function HoleRows(props: Props): ReactElement {
  const { session, subject: occluder } = props;
  const { occluders } = session.editor;
  const hasHole = occluder.holePoints.length > 0;
  const action = hasHole
    ? { label: "Remove Hole", help: "Fill the hole.", run: () => occluders.removeHole(occluder) }
    : {
        label: "Add Hole",
        help: "Cut a hole that can be seen through.",
        run: () => occluders.addHole(occluder),
      };
  return (
    <>
      <ActionRow session={session} actions={[action]} />
      {hasHole && <RimRows {...props} rim="holePoints" />}
    </>
  );
}
