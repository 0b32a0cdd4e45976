// Babylon's serialiser leaves shadow proxies out: its loader would turn their layer mask of 0 into all layers, and draw them.
import type { IShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/** For each generator that is wrapped, the meshes that cast through a proxy, and its own `serialize` if it had one. */
const wrapped = new WeakMap<
  IShadowGenerator,
  { casters: Set<AbstractMesh>; own: PropertyDescriptor | undefined }
>();

/** Makes a generator save these meshes as casters, though they are not on its list. */
export function addSavedCasters(generator: IShadowGenerator, meshes: readonly AbstractMesh[]): void {
  if (!wrapped.has(generator)) wrap(generator);
  for (const mesh of meshes) wrapped.get(generator)!.casters.add(mesh);
}

export function removeSavedCasters(generator: IShadowGenerator, meshes: readonly AbstractMesh[]): void {
  const state = wrapped.get(generator);
  for (const mesh of meshes) state?.casters.delete(mesh);
  if (!state || state.casters.size > 0) return;
  wrapped.delete(generator);
  if (state.own) Object.defineProperty(generator, "serialize", state.own);
  else Reflect.deleteProperty(generator, "serialize");
}

function wrap(generator: IShadowGenerator): void {
  const casters = new Set<AbstractMesh>();
  const serialize = generator.serialize.bind(generator) as () => { renderList?: string[] };
  wrapped.set(generator, { casters, own: Object.getOwnPropertyDescriptor(generator, "serialize") });
  generator.serialize = () => {
    const saved = serialize();
    for (const mesh of casters) if (!mesh.isDisposed()) saved.renderList?.push(mesh.id);
    return saved;
  };
}
