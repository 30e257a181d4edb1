// Walks through sub-lists: in Wasm where a coalition fits a mask, and in TypeScript beyond.
import { Arena, DATA_PTR } from "../wasm/arena.js";
import { tableKernels } from "../wasm/table-kernels.js";
import { coalitionAt, stepBack, type SubList } from "./lists.js";

/** Up to here the indices of a list are exact as doubles. */
const MAX_MASK_AGENTS = 53;
const BATCH = 1024;

export interface Cursor {
  /** The first 32 agents of the current coalition, where masks are used. */
  readonly mask: number;
  /** Stands just before the first coalition to be visited. */
  seek(subList: SubList): void;
  advance(): void;
  /** The current coalition, ascending, in a new array. */
  members(): number[];
}

/** All cursors of a thread share one arena, since each copies its masks out at once. */
let arena: Arena | undefined;

class MaskCursor implements Cursor {
  mask = 0;
  #high = 0;
  #size = 0;
  /** The index of the next batch, and the coalitions from there on. */
  #last = 0;
  #left = 0;
  #at = 0;
  readonly #words = new Int32Array(2 * BATCH);

  constructor(
    readonly agents: number,
    readonly mirrored: boolean,
  ) {}

  seek({ size, last, count }: SubList): void {
    this.#size = size;
    this.#last = Number(last);
    this.#left = Number(count);
    this.#refill();
  }

  advance(): void {
    if (this.#at === 2 * BATCH) this.#refill();
    this.mask = this.#words[this.#at++];
    this.#high = this.#words[this.#at++];
  }

  members(): number[] {
    const members = new Array<number>(this.#size);
    let i = 0;
    for (let rest = this.mask; rest !== 0; rest &= rest - 1) members[i++] = 31 - Math.clz32(rest & -rest);
    for (let rest = this.#high; rest !== 0; rest &= rest - 1) members[i++] = 63 - Math.clz32(rest & -rest);
    return members;
  }

  #refill(): void {
    arena ??= Arena.allocate(8 * BATCH);
    const { i32 } = arena;
    const kernels = tableKernels(arena);
    const count = Math.min(this.#left, BATCH);
    kernels.listCoalitions(DATA_PTR, this.agents, this.#size, this.#last, count, this.mirrored);
    this.#words.set(i32.subarray(DATA_PTR / 4, DATA_PTR / 4 + 2 * count));
    this.#last -= count;
    this.#left -= count;
    this.#at = 0;
  }
}

class ArrayCursor implements Cursor {
  readonly mask = 0;
  #members: number[] = [];
  #started = false;

  constructor(readonly agents: number) {}

  seek({ size, last }: SubList): void {
    this.#members = coalitionAt(this.agents, size, last);
    this.#started = false;
  }

  advance(): void {
    if (this.#started) stepBack(this.#members, this.agents);
    this.#started = true;
  }

  members(): number[] {
    return this.#members.slice();
  }
}

/** The kernels must be compiled. Only the lists of a table can be mirrored (see assembly/values/combinations.ts). */
export function openCursor(agents: number, mirrored = false): Cursor {
  return agents <= MAX_MASK_AGENTS ? new MaskCursor(agents, mirrored) : new ArrayCursor(agents);
}
