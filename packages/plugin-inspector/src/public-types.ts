// The Inspector's own types do not resolve in a user's project, so their shapes are spelt out here.
import type { IReadonlyObservable } from "@babylonjs/core/Misc/observable.js";
import type { IDisposable } from "@babylonjs/core/scene.js";

export interface PortalsServiceOptions {
  /** The .glb or .gltf file as it was loaded, which Save writes the edits into. Without it, Save asks for the file. */
  readonly bytes?: Uint8Array;
  /** What downloads are named after. Default: `level.glb`, or `level.gltf` if `bytes` are text. */
  readonly fileName?: string;
}

export interface ShowPortalsInspectorOptions extends PortalsServiceOptions {
  /** Passed on to `ShowInspector`: `themeMode`, `layoutMode`, more `serviceDefinitions` and so on. */
  readonly inspector?: {
    readonly serviceDefinitions?: readonly object[];
    readonly [option: string]: unknown;
  };
}

/** One of `ShowInspector`'s `serviceDefinitions`. */
export interface PortalsServiceDefinition {
  readonly friendlyName: string;
  readonly consumes: symbol[];
  readonly factory: (...services: never) => IDisposable;
}

/** The token that `ShowInspector` returns. */
export interface InspectorHandle {
  /** Closes the Inspector. */
  dispose(): Promise<void>;
  readonly isDisposed: boolean;
  readonly onDisposed: IReadonlyObservable<void>;
}
