import type { LevelEditor } from "../editing/level-editor.js";
import type { PortalsServiceOptions } from "../public-types.js";

/** Some browsers read a download's URL only once the user has chosen where to put it. */
const DOWNLOAD_LIFE_MS = 60_000;

/** Hands the level, or its edits alone, to the browser as a download. */
export class LevelFiles {
  private bytes: Uint8Array | undefined;
  private fileName: string;

  constructor(
    private readonly editor: LevelEditor,
    { bytes, fileName }: PortalsServiceOptions,
  ) {
    this.bytes = bytes;
    const isText = bytes && new TextDecoder().decode(bytes.subarray(0, 4)) !== "glTF";
    this.fileName = fileName ?? (isText ? "level.gltf" : "level.glb");
  }

  get hasOriginal(): boolean {
    return this.bytes !== undefined;
  }

  /** Without the level's file, it asks for that first. */
  async save(): Promise<void> {
    if (this.bytes) return download(this.editor.save(this.bytes), this.fileName);
    const file = await chooseFile(".glb,.gltf");
    if (file) await this.saveInto(file);
  }

  /** Gives a sentence about the meshes that stay unmerged in the file; null if none does. */
  saveMerged(): string | null {
    const reasons: string[] = [];
    const bytes = this.editor.merging.bake(this.original, ({ name }, reason) =>
      reasons.push(`"${name}": ${reason}`),
    );
    download(bytes, this.fileName.replace(/(\.\w+)?$/, ".merged$1"));
    return reasons.length > 0
      ? `Meshes left unmerged in the file: ${reasons.length}. The first is ${reasons[0]}.`
      : null;
  }

  /** Saves into a file that the user chose, and keeps it for the next save if it is this level's. */
  async saveInto(file: File): Promise<void> {
    const bytes = new Uint8Array(await file.arrayBuffer());
    download(this.editor.save(bytes), file.name);
    this.bytes = bytes;
    this.fileName = file.name;
  }

  exportEdits(): void {
    download(this.editor.exportEdits(), `${this.fileName.replace(/\.(glb|gltf)$/i, "")}.edits.json`);
  }

  private get original(): Uint8Array {
    if (!this.bytes) throw new Error("Choose the level's file first, in the Rooms and Portals pane.");
    return this.bytes;
  }
}

/** Undefined if the user cancels. */
function chooseFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  return new Promise((resolve) => {
    for (const ending of ["change", "cancel"])
      input.addEventListener(ending, () => resolve(input.files?.[0]));
    input.click();
  });
}

function download(content: BlobPart, name: string): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}
