import type { ChosenFiles } from "../scenes/gather-model.js";
import { find } from "./dom.js";
import { showFailure } from "./notices.js";

/** A home folder that is dropped by mistake is refused before it has all been read. */
const MOST_FILES = 20_000;

/** Calls back with the files or the folder that are dropped on the page, or chosen with a button. */
export function onFilesChosen(open: (files: ChosenFiles) => void): void {
  for (const [button, input] of [
    ["#open", "#file"],
    ["#open-folder", "#folder"],
  ]) {
    const picker = find<HTMLInputElement>(input);
    find(button).addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      const files = byPath(picker.files ?? []);
      // Or choosing the same file again, after fixing it, would raise no event.
      picker.value = "";
      if (files.size > 0) open(files);
    });
  }

  const veil = find("#drop-target");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", () => (veil.hidden = true));
  addEventListener("drop", (event) => {
    const { files = [], items = [] } = event.dataTransfer ?? {};
    if (files.length === 0) return;
    event.preventDefault();
    veil.hidden = true;
    const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (!entries.some(({ isDirectory }) => isDirectory)) return open(byPath(files));
    readEntries(entries).then(open, (error: unknown) => showFailure("Could not read the folder.", error));
  });
}

function byPath(files: Iterable<File>): ChosenFiles {
  return new Map(Array.from(files, (file) => [file.webkitRelativePath || file.name, file]));
}

async function readEntries(entries: FileSystemEntry[]): Promise<ChosenFiles> {
  const files = new Map<string, File>();
  for (const entry of entries) {
    if (entries.length > MOST_FILES)
      throw new Error(`It holds over ${MOST_FILES.toLocaleString("en")} files.`);
    if (entry.isFile) {
      files.set(
        entry.fullPath.slice(1),
        await new Promise((...done) => (entry as FileSystemFileEntry).file(...done)),
      );
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> => new Promise((...done) => reader.readEntries(...done));
    for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
  }
  return files;
}
