// The Wasm boundary: the one file that compiles and instantiates the kernels.
/*! Includes @assemblyscript/loader, by the AssemblyScript Authors, under the Apache License 2.0. */
import { instantiateSync } from "@assemblyscript/loader";
import { InputError } from "../errors.js";
import { canShareMemory, inflate } from "./platform.js";

/** @internal The host's side of assembly/table/host.ts. Set a hook just before the call that uses it. */
export interface Hooks {
  value(mask: number): number;
  nextChunk(): number;
}

/** @internal The compiled modules by name, or `whole`, which has the kernels of them all. */
export interface Build {
  modules: Record<string, WebAssembly.Module>;
  whole?: WebAssembly.Module;
  shared: boolean;
}

/** @internal A module as the build embeds it. */
export interface Embedded {
  name: string;
  deflatedWasm: string;
  memoryFlagsOffset: number;
}

/** @internal What an instance is made for, and where it is kept. */
export interface KernelHost {
  readonly memory: WebAssembly.Memory;
  readonly hooks: Hooks;
  readonly instances: Record<string, unknown>;
}

const SHARED_FLAG = 2;

let build: Build = { modules: {}, shared: canShareMemory };
/** The modules whose JavaScript has been loaded, and that are not compiled yet. */
const waiting = new Map<Embedded, Promise<void> | undefined>();

/** @internal Whether memories are shared, which threads need. Known before the kernels are compiled. */
export function sharesMemory(): boolean {
  return build.shared;
}

/** @internal Makes a module known. Returns the way to its kernels on an arena, which works once they are compiled. */
export function kernelModule<Kernels>(embedded: Embedded): (arena: KernelHost) => Kernels {
  const { name } = embedded;
  waiting.set(embedded, undefined);
  return ({ memory, hooks, instances }) => (instances[name] ??= instantiate(build.whole ?? build.modules[name], memory, hooks)) as Kernels;
}

/** @internal Compiles the kernels of all the code that has been loaded. Await it before any use of them. */
export function compileKernels(): Promise<unknown> | undefined {
  for (const [embedded, compiling] of waiting) {
    if (build.whole || build.modules[embedded.name]) waiting.delete(embedded);
    else if (!compiling) waiting.set(embedded, compile(embedded).finally(() => waiting.set(embedded, undefined)));
  }
  return waiting.size > 0 ? Promise.all(waiting.values()) : undefined;
}

async function compile({ name, deflatedWasm, memoryFlagsOffset }: Embedded): Promise<void> {
  const bytes = await inflate(deflatedWasm);
  if (canShareMemory) bytes[memoryFlagsOffset] |= SHARED_FLAG;
  try {
    build.modules[name] = await WebAssembly.compile(bytes);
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
      if ("largest" in instantiate(module, memory, unsetHooks())) return adoptBuild({ modules: {}, whole: module, shared });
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

function instantiate(module: WebAssembly.Module | undefined, memory: WebAssembly.Memory, hooks: Hooks): object {
  if (!module) throw new Error("The kernels are not compiled yet.");
  const host: Hooks = { value: (mask) => hooks.value(mask), nextChunk: () => hooks.nextChunk() };
  // The loader's own `exports` wrap each function to pass an argument count, which plain numbers do not need.
  return instantiateSync(module, { env: { memory }, host: { ...host } }).instance.exports;
}
