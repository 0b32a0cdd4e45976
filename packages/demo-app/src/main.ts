import { Demo } from "./demo.js";
import { useLocalDecoders } from "./stage/decoders.js";
import { createEngine } from "./stage/engine.js";
import { find } from "./ui/dom.js";
import { onFileChosen } from "./ui/file-drop.js";
import { showFailure } from "./ui/notices.js";

async function start(): Promise<void> {
  useLocalDecoders();
  const canvas = find<HTMLCanvasElement>("#view");
  const query = new URLSearchParams(location.search);
  const engine = await createEngine(canvas, query);
  const demo = new Demo(engine, canvas);
  // For the browser's console, and for the tests.
  Object.assign(window, { demo });

  addEventListener("resize", () => engine.resize());
  onFileChosen((file) => void demo.open(file, file.name));
  find("#edit").addEventListener("click", () => void demo.setEditing(true));
  find("#stop-editing").addEventListener("click", () => void demo.setEditing(false));
  engine.runRenderLoop(() => demo.frame(engine.getDeltaTime()));
  const manor = new URL("../public/manor.glb", import.meta.url).href;
  find("#time-of-day").addEventListener(
    "click",
    () => void demo.open(manor, "Manor", !demo.stage?.manager.options.confineLights),
  );
  await demo.open(manor, "Manor", query.has("evening"));
}

start().catch((error: unknown) => showFailure("The demo could not start.", error));
