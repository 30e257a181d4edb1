import { SLOT_BYTES, SLOTS_PTR } from "../../assembly/layout.js";
import { formatBytes, InputError } from "../errors.js";
import { collectSoon, makeRoom } from "./collection.js";
import { type Hooks, sharesMemory, unsetHooks } from "./kernels.js";
import { addressSpace, MAX_THREADS, node } from "./platform.js";

const PAGE_BYTES = 65536;
/** Where the data of every arena starts. */
export const DATA_PTR: number = SLOTS_PTR + (MAX_THREADS + 1) * SLOT_BYTES;

/** Touching fresh pages costs more than a small solve, so a few modest arenas are kept for the next one. */
const spare: Arena[] = [];
const MAX_SPARES = 6;
const MAX_SPARE_BYTES = 2 ** 27;
/** The borrowed arenas that may be kept once they are handed back. */
let reusable = new WeakSet<Arena>();

/** Keeps every arena that is now in use from being used again. A terminated worker may still write to one, for seconds in a browser. */
export function retireArenas(): void {
  reusable = new WeakSet();
}

const NO_GUARD_FLAG = "--disable-wasm-trap-handler";

function explainRefusal(bytes: number): string {
  const limit = addressSpace();
  if (!node || limit === Infinity) return `This device refused ${formatBytes(bytes)} of memory. Try a smaller game.`;
  const cause = `The address space of this process is limited to ${formatBytes(limit)} (ulimit -v)`;
  if ([...node.execArgv, node.env.NODE_OPTIONS].join(" ").includes(NO_GUARD_FLAG)) {
    return `${cause}, which leaves no room for ${formatBytes(bytes)} more. Raise the limit, or use fewer threads or a lower maxMemory.`;
  }
  return (
    `${cause}, but Node reserves about 10 GiB of it for each WebAssembly memory, however small. ` +
    `Run node with ${NO_GUARD_FLAG}, or set NODE_OPTIONS=${NO_GUARD_FLAG}.`
  );
}

/**
 * One Wasm memory, sized once, with this thread's instances of the kernels. To reach it from a task, put `memory` in
 * the task's input and call `context.open`.
 */
export class Arena {
  readonly hooks: Hooks = unsetHooks();
  /** The whole memory. Index by `ptr / 8` and `ptr / 4`: a shift would turn pointers above 2 GiB negative. */
  readonly f64: Float64Array;
  readonly u32: Uint32Array;
  readonly i32: Int32Array;
  /** This thread's scratch. Where solves share an arena (a user's table), it does not last across an `await`. */
  readonly slotPtr: number;
  /** By the name of the module. */
  readonly instances: Record<string, unknown> = {};

  constructor(
    readonly memory: WebAssembly.Memory,
    slot = 0,
  ) {
    this.f64 = new Float64Array(memory.buffer);
    this.u32 = new Uint32Array(memory.buffer);
    this.i32 = new Int32Array(memory.buffer);
    this.slotPtr = SLOTS_PTR + slot * SLOT_BYTES;
  }

  /** A zeroed arena with `dataBytes` of room from DATA_PTR on. */
  static allocate(dataBytes: number): Arena {
    makeRoom(dataBytes);
    return Arena.#make(dataBytes);
  }

  static #make(dataBytes: number): Arena {
    const pages = Math.ceil((DATA_PTR + dataBytes) / PAGE_BYTES);
    try {
      return new Arena(new WebAssembly.Memory({ initial: pages, maximum: pages, shared: sharesMemory() }));
    } catch (cause) {
      throw new InputError(explainRefusal(pages * PAGE_BYTES), { cause });
    }
  }

  /** An arena that may hold old contents. Hand it back with `recycle` once no thread uses it. */
  static borrow(dataBytes: number): Arena {
    if (dataBytes > MAX_SPARE_BYTES) return Arena.allocate(dataBytes);
    const rounded = 2 ** Math.ceil(Math.log2(Math.max(dataBytes, 2 ** 20)));
    const index = spare.findLastIndex((arena) => arena.dataBytes === rounded && arena.shared === sharesMemory());
    const arena = index < 0 ? Arena.#make(rounded) : spare.splice(index, 1)[0];
    reusable.add(arena);
    return arena;
  }

  recycle(): void {
    Object.assign(this.hooks, unsetHooks());
    if (!reusable.delete(this)) return collectSoon();
    // A modest arena becomes garbage only here, so a first solve does not pay for a collection.
    if (spare.push(this) > MAX_SPARES) makeRoom(spare.shift()!.dataBytes);
  }

  get dataBytes(): number {
    return this.f64.byteLength - DATA_PTR;
  }

  get shared(): boolean {
    return !(this.f64.buffer instanceof ArrayBuffer);
  }

  /** A view of `count` doubles. */
  doubles(ptr: number, count: number): Float64Array {
    return this.f64.subarray(ptr / 8, ptr / 8 + count);
  }
}
