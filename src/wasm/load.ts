// Code that only some jobs need is fetched when the first of them runs.
import { compileKernels } from "./kernels.js";

const loaded = new Map<unknown, unknown>();

/** Imports a module and compiles its kernels. A module is known by its `importer`, since even a repeated import is slow beside a small solve. */
export async function load<Module>(importer: () => Promise<Module>): Promise<Module> {
  if (!loaded.has(importer)) loaded.set(importer, await importer());
  await compileKernels();
  return loaded.get(importer) as Module;
}
