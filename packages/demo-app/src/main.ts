import { Demo } from "./demo.js";
import { SCENES } from "./scenes/catalogue.js";
import { useLocalDecoders } from "./stage/decoders.js";
import { createEngine } from "./stage/engine.js";
import { find } from "./ui/dom.js";
import { onFilesChosen } from "./ui/file-drop.js";
import { foldPanelsOnSmallScreens } from "./ui/folding.js";
import { showFailure } from "./ui/notices.js";

/** Set by webpack. */
declare const MANUAL_URL: string;

async function start(): Promise<void> {
  find<HTMLAnchorElement>("#manual").href = MANUAL_URL;
  foldPanelsOnSmallScreens();
  useLocalDecoders();
  const canvas = find<HTMLCanvasElement>("#view");
  const query = new URLSearchParams(location.search);
  const engine = await createEngine(canvas, query);
  const demo = new Demo(engine, canvas);
  // For the browser's console, and for the tests.
  Object.assign(window, { demo });

  addEventListener("resize", () => engine.resize());
  onFilesChosen((files) => void demo.open(files));
  find("#edit").addEventListener("click", () => void demo.setEditing(true));
  find("#stop-editing").addEventListener("click", () => void demo.setEditing(false));
  engine.runRenderLoop(() => demo.frame(engine.getDeltaTime()));
  const wanted = query.get("scene") ?? SCENES[0].id;
  const scene = SCENES.find(({ id }) => id === wanted);
  await demo.open(scene ?? SCENES[0]);
  if (!scene) showFailure(`There is no scene "${wanted}".`, `Try ${SCENES.map(({ id }) => id).join(", ")}.`);
}

start().catch((error: unknown) => showFailure("The demo could not start.", error));
