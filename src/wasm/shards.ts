import { LEAF_BITS } from "../../assembly/layout.js";
import { formatBytes, InputError } from "../errors.js";
import { Arena, DATA_PTR } from "./arena.js";
import { machineMemory } from "./platform.js";

export const MAX_TABLE_AGENTS = 30;
const SHARD_BITS = 27;

/** How shards travel to a task. Shard i holds the masks from i * 2^bits on, as doubles from DATA_PTR. */
export interface ShardsRef {
  agents: number;
  bits: number;
  memories: WebAssembly.Memory[];
}

export interface ShardOptions {
  /** In bytes. By default, what the machine has. */
  maxMemory?: number;
  /** @internal Tiny shards let small games exercise the code for many. */
  shardBits?: number;
}

function shardBytes(bits: number): number {
  // A shard is at least one leaf long, so that a kernel may read a whole one.
  const leaves = 2 ** Math.max(0, bits - LEAF_BITS);
  return leaves * (8 * 2 ** LEAF_BITS + 4);
}

/** The memory that a table of this many agents takes. */
export function tableBytes(agents: number): number {
  return shardBytes(agents);
}

export function tableFits(agents: number, maxMemory = machineMemory()): boolean {
  return agents <= MAX_TABLE_AGENTS && tableBytes(agents) <= maxMemory;
}

/** Refuses, before anything is allocated, a table past the limits. */
export function requireTableFits(agents: number, maxMemory?: number): void {
  if (tableFits(agents, maxMemory)) return;
  const limit = maxMemory === undefined ? `this device offers ${formatBytes(machineMemory())}` : `the limit is ${formatBytes(maxMemory)}`;
  const cause =
    agents > MAX_TABLE_AGENTS
      ? `A table holds at most ${MAX_TABLE_AGENTS} agents, but this game has ${agents}.`
      : `A table of ${agents} agents takes ${formatBytes(tableBytes(agents))}, but ${limit}.`;
  throw new InputError(`${cause} The auto algorithm solves random, graph and function games without a table.`);
}

/** The 2^n values of a game, indexed by mask, in one or more arenas. */
export class Shards {
  readonly values: Float64Array[];
  /** Whether a solve is using the summaries that follow the values. */
  summaryInUse = false;
  readonly #within: number;

  constructor(
    readonly agents: number,
    readonly bits: number,
    readonly arenas: Arena[],
  ) {
    this.values = arenas.map((arena) => arena.doubles(DATA_PTR, 2 ** bits));
    this.#within = 2 ** bits - 1;
  }

  /** Zeroed shards. */
  static allocate(agents: number, options: ShardOptions = {}): Shards {
    return Shards.#make(agents, options, Arena.allocate);
  }

  /** Shards that may hold old contents, for the length of one solve. Hand them back with `recycle`. */
  static borrow(agents: number, options: ShardOptions = {}): Shards {
    return Shards.#make(agents, options, Arena.borrow);
  }

  static #make(agents: number, { maxMemory, shardBits = SHARD_BITS }: ShardOptions, obtain: (bytes: number) => Arena): Shards {
    requireTableFits(agents, maxMemory);
    const bits = Math.min(agents, Math.max(shardBits, LEAF_BITS));
    return new Shards(agents, bits, Array.from({ length: 2 ** (agents - bits) }, () => obtain(shardBytes(bits))));
  }

  /** The same shards, on the thread of a task. */
  static open({ agents, bits, memories }: ShardsRef, context: { open(memory: WebAssembly.Memory): Arena }): Shards {
    return new Shards(agents, bits, memories.map((memory) => context.open(memory)));
  }

  get ref(): ShardsRef {
    return { agents: this.agents, bits: this.bits, memories: this.arenas.map((arena) => arena.memory) };
  }

  get(mask: number): number {
    return this.values[mask >>> this.bits][mask & this.#within];
  }

  set(mask: number, value: number): void {
    this.values[mask >>> this.bits][mask & this.#within] = value;
  }

  arenaOf(mask: number): Arena {
    return this.arenas[mask >>> this.bits];
  }

  /** Where the value of `mask` lies in its arena. */
  ptrOf(mask: number): number {
    return DATA_PTR + 8 * (mask & this.#within);
  }

  /** Where the summary of the leaf that starts at `mask` lies in its arena. */
  summaryPtrOf(mask: number): number {
    return DATA_PTR + 8 * (this.#within + 1) + 4 * ((mask & this.#within) >> LEAF_BITS);
  }

  recycle(): void {
    for (const arena of this.arenas) arena.recycle();
  }
}
