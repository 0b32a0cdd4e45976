import { StringDropdown } from "@babylonjs/inspector";
import { useState, type ReactElement } from "react";
import { ActionRow, EditRow } from "../rows/edit-row.js";
import { ToolSwitch } from "../rows/fields.js";
import { useLiveValue } from "../rows/hooks.js";
import { Note } from "../rows/note.js";
import { useRowStyles } from "../rows/styles.js";
import type { Session } from "../session.js";

export function CullCameraRows({ session }: { session: Session }): ReactElement {
  const styles = useRowStyles();
  const { manager } = session;
  const { scene } = manager;
  const [log, setLog] = useState("");
  const chosen = useLiveValue(session, () => String(manager.cullCamera?.uniqueId ?? "rendering"));
  // The app may add cameras at any time.
  useLiveValue(session, () => scene.cameras.length);
  const options = [
    { label: "Active Camera", value: "rendering" },
    ...scene.cameras.map(({ name, uniqueId }) => ({ label: name, value: String(uniqueId) })),
  ];
  const logFrame = (): void => {
    const trace = manager.traceFrame().toString();
    // Logger.Log would also keep it as HTML, and node names are not to be trusted.
    console.log(trace);
    setLog(trace);
  };
  return (
    <>
      <ToolSwitch
        session={session}
        label="Freeze"
        help="Keeps culling from this view, so that the camera can fly around what it sees."
        target={manager}
        property="frozen"
      />
      <EditRow session={session} label="Cull From">
        {(attempt) => (
          <StringDropdown
            className={styles.control}
            options={options}
            value={chosen}
            onChange={(id) => attempt(() => (manager.cullCamera = scene.getCameraByUniqueId(Number(id))))}
          />
        )}
      </EditRow>
      <ActionRow
        session={session}
        actions={[
          {
            label: "Log a Frame",
            help: "Say what became of each portal, here and in the console.",
            run: logFrame,
          },
        ]}
      />
      {log && (
        <div role="log" style={{ maxHeight: 240, overflowY: "auto" }}>
          <Note text={log} />
        </div>
      )}
    </>
  );
}
