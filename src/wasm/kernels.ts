// The Wasm boundary: the one file that compiles and instantiates the kernels.
/*! Includes @assemblyscript/loader, by the AssemblyScript Authors, under the Apache License 2.0. */
import { instantiateSync } from "@assemblyscript/loader";
import { deflatedWasm, memoryFlagsOffset } from "../../build/embedded.js";
import type { instantiate } from "../../build/kernels.js";
import { InputError } from "../errors.js";
import { canShareMemory, inflate } from "./platform.js";

/** @internal */
export type Kernels = Awaited<ReturnType<typeof instantiate>>;

/** @internal The host's side of assembly/table/host.ts. Set a hook just before the call that uses it. */
export interface Hooks {
  value(mask: number): number;
  nextChunk(): number;
}

/** @internal */
export interface Build {
  module: WebAssembly.Module;
  shared: boolean;
}

const SHARED_FLAG = 2;

let build: Build | undefined;
let compiling: Promise<void> | undefined;

/** @internal Whether memories are shared, which threads need. Known before the kernels are compiled. */
export function sharesMemory(): boolean {
  return build?.shared ?? canShareMemory;
}

/** @internal Compiles the embedded kernels, once. Await it before any use of `Arena.kernels`. */
export function compileKernels(): Promise<void> | undefined {
  if (build) return undefined;
  return (compiling ??= compileEmbedded().finally(() => (compiling = undefined)));
}

async function compileEmbedded(): Promise<void> {
  const bytes = await inflate(deflatedWasm);
  if (canShareMemory) bytes[memoryFlagsOffset] |= SHARED_FLAG;
  try {
    const module = await WebAssembly.compile(bytes);
    build ??= { module, shared: canShareMemory };
  } catch (cause) {
    throw new Error(
      "The solver's WebAssembly did not compile. It needs Wasm SIMD, and under a Content Security Policy " +
        `'wasm-unsafe-eval' in script-src. Where a host takes WebAssembly only as a file, pass the module to useWasm(). (${String(cause)})`,
      { cause },
    );
  }
}

/** @internal */
export function currentBuild(): Build {
  if (!build) throw new Error("The kernels are not compiled yet.");
  return build;
}

/** @internal */
export function adoptBuild(given: Build): void {
  build = given;
}

/**
 * Uses a `WebAssembly.Module` that the caller compiled, from `coalition-solver/kernels.wasm` or, for threads,
 * `coalition-solver/kernels.shared.wasm`. Call it before making any game.
 */
export function useWasm(module: object): void {
  for (const shared of canShareMemory ? [true, false] : [false]) {
    try {
      const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared });
      if ("largest" in instantiateKernels(memory, unsetHooks(), module)) return adoptBuild({ module, shared });
    } catch {
      // A module links with only one of the two kinds of memory.
    }
  }
  throw new InputError(
    "useWasm: expected a WebAssembly.Module compiled from this package's kernels.wasm, " +
      "or from kernels.shared.wasm where memory can be shared (Node, or a cross-origin-isolated page).",
  );
}

/** @internal */
export function unsetHooks(): Hooks {
  const unset = (): never => {
    throw new Error("A kernel called a hook that is not set.");
  };
  return { value: unset, nextChunk: unset };
}

/** @internal */
export function instantiateKernels(memory: WebAssembly.Memory, hooks: Hooks, module = currentBuild().module): Kernels {
  const host: Hooks = { value: (mask) => hooks.value(mask), nextChunk: () => hooks.nextChunk() };
  // The loader's own `exports` wrap each function to pass an argument count, which plain numbers do not need.
  return instantiateSync(module, { env: { memory }, host: { ...host } }).instance.exports as unknown as Kernels;
}
