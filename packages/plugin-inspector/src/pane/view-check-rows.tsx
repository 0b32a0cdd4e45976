import { checkView, type LostMesh, type ViewCheck } from "@babylon-portals/core/debug";
import type { Scene } from "@babylonjs/core/scene.js";
import { useEffect, useState, type ReactElement } from "react";
import { ActionRow } from "../rows/edit-row.js";
import { FindingButton } from "../rows/finding-button.js";
import { useLiveValue } from "../rows/hooks.js";
import { LongList } from "../rows/long-list.js";
import { Note } from "../rows/note.js";
import type { Session } from "../session.js";
import { markLostPixels } from "../view/lost-pixels.js";

/** Compares the picture with and without culling. What is lost is marked in the view until the view or the level changes. */
export function ViewCheckRows({ session }: { session: Session }): ReactElement {
  const { manager } = session;
  const { scene } = manager;
  const [last, setLast] = useState<{ check: ViewCheck; state: string } | null>(null);
  const [isRunning, setIsRunning] = useState(false);
  const stateNow = (): string => `${manager.revision} ${describeView(scene)}`;
  const isCurrent = useLiveValue(session, () => last?.state === stateNow());

  useEffect(() => {
    const view = scene.getEngine().getRenderingCanvas();
    if (!view || !isCurrent || !last?.check.differingPixels) return undefined;
    const marks = markLostPixels(view, last.check);
    return () => marks.dispose();
  }, [scene, last, isCurrent]);

  const run = async (): Promise<void> => {
    setIsRunning(true);
    try {
      // The check holds the thread, so the button gets a turn to say so first.
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      setLast({ check: await checkView(manager), state: stateNow() });
    } finally {
      setIsRunning(false);
    }
  };
  const render = ({ mesh, pixelCount, explanation }: LostMesh): ReactElement => (
    <FindingButton
      severity="error"
      code={`${pixelCount} pixels`}
      message={explanation.message}
      onClick={() => session.select(mesh)}
    />
  );
  const help = "Draw this view with and without culling, and mark what is lost.";
  return (
    <div role="group" aria-label="View Check">
      <ActionRow
        session={session}
        actions={[{ label: isRunning ? "Checking…" : "Check This View", help, disabled: isRunning, run }]}
      />
      {last && <Note text={summaryOf(last.check, isCurrent)} />}
      {last && last.check.lostMeshes.length > 0 && <LongList items={last.check.lostMeshes} render={render} />}
    </div>
  );
}

/** Rounded, as a camera at rest may still drift in its last digits. */
function describeView(scene: Scene): string {
  const matrix = scene.activeCamera?.getTransformationMatrix().asArray() ?? [];
  return Array.from(matrix, (value) => value.toFixed(3)).join();
}

function summaryOf(check: ViewCheck, isCurrent: boolean): string {
  const { differingPixels, unattributedPixels, unstablePixels } = check;
  const view = isCurrent ? "this view" : "the view last checked";
  return [
    differingPixels === 0 ? `Nothing is lost in ${view}.` : `${differingPixels} pixels are lost in ${view}.`,
    unattributedPixels > 0 && `${unattributedPixels} of them belong to no culled mesh, as in a lost shadow.`,
    unstablePixels > 0 && `${unstablePixels} pixels flicker, and were not compared.`,
  ]
    .filter(Boolean)
    .join(" ");
}
