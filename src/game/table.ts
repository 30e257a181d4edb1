import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import type { FileSpec } from "../files/array.js";
import { collectSoon } from "../wasm/collection.js";
import { MAX_TABLE_AGENTS, requireTableFits, type ShardOptions, Shards } from "../wasm/shards.js";
import { type Agents, membersOf, nameAgents } from "./agents.js";
import { badValue } from "./values.js";

/** Up to this size a table is a plain array, copied for each solve: a Wasm memory costs more to make than the copy. */
const MAX_PLAIN_AGENTS = 14;

export interface TableOptions {
  /** The number of agents, or their names. */
  agents?: Agents;
  /** Refuse a table larger than this many bytes. By default, what the machine has. */
  maxMemory?: number;
  /** @internal */
  shardBits?: number;
}

/** A value for every coalition, indexed by mask: agent i is bit i. The value at index 0 is ignored. */
export class TableGame {
  readonly kind = "table";
  readonly agents: number;
  /** @internal Where the values lie, if they have not been loaded. There is then no storage. */
  readonly file: FileSpec | undefined;
  #storage: Shards | Float64Array | undefined;
  #holders = 0;
  #released = false;

  /** @internal */
  constructor(
    readonly names: readonly string[],
    options: ShardOptions = {},
    file?: FileSpec,
  ) {
    this.agents = names.length;
    this.file = file;
    if (file) return;
    requireTableFits(this.agents, options.maxMemory);
    const plain = this.agents <= MAX_PLAIN_AGENTS && options.shardBits === undefined;
    this.#storage = plain ? new Float64Array(2 ** this.agents) : Shards.allocate(this.agents, options);
  }

  /** The values themselves, to read or fill in place: arrays of equal length that follow each other in mask order. */
  get shards(): readonly Float64Array[] {
    const { storage } = this;
    return storage instanceof Shards ? storage.values : [storage];
  }

  get(mask: number): number {
    const { storage } = this;
    this.#requireMask(mask);
    return storage instanceof Shards ? storage.get(mask) : storage[mask];
  }

  set(mask: number, value: number): void {
    const { storage } = this;
    this.#requireMask(mask);
    if (typeof value !== "number" || Number.isNaN(value)) throw badValue(value, membersOf(mask), this.names);
    if (storage instanceof Shards) storage.set(mask, value);
    else storage[mask] = value;
  }

  /** Frees the table's memory, once the solves that are using it have ended. */
  release(): void {
    this.#released = true;
    if (this.#holders > 0) return;
    if (this.#storage instanceof Shards) collectSoon();
    this.#storage = undefined;
  }

  /** @internal Puts off `release` until the function returned is called. */
  hold(): () => void {
    this.#holders++;
    return () => {
      this.#holders--;
      if (this.#released) this.release();
    };
  }

  /** @internal */
  get storage(): Shards | Float64Array {
    if (!this.#storage) throw new InputError("This game has been released, so it has no values.");
    return this.#storage;
  }

  #requireMask(mask: number): void {
    if (mask >>> 0 !== mask || mask >>> this.agents !== 0) requireInteger("A mask", mask, 0, 2 ** this.agents - 1);
  }
}

/** A game with a copy of these 2^n values. */
export function tableGame(values: ArrayLike<number>, options?: TableOptions): TableGame;
/** A table of zeros, to fill in place through `shards` or `set`. */
export function tableGame(options: TableOptions & { agents: Agents }): TableGame;
export function tableGame(first: ArrayLike<number> | TableOptions, options: TableOptions = {}): TableGame {
  if (typeof first !== "object" || first === null || !("length" in first || "agents" in first)) {
    throw new InputError(`tableGame: expected an array of 2^n values, or { agents }, but got ${quote(first)}.`);
  }
  for (const given of "length" in first ? [options] : [first, options]) requireKnownOptions(given, ["agents", "maxMemory"], ["shardBits"]);
  if (!("length" in first)) return new TableGame(nameAgents(first.agents!, MAX_TABLE_AGENTS), first);

  const agents = Math.log2(first.length);
  if (!Number.isInteger(agents) || agents < 1) {
    const below = Math.max(1, Math.floor(agents));
    throw new InputError(
      `tableGame: found ${first.length} values, but a table has 2^n, with the empty coalition first ` +
        `(${2 ** below} for ${below} agents, ${2 ** (below + 1)} for ${below + 1}). To list only some coalitions, use listedGame.`,
    );
  }
  const names = nameAgents(options.agents ?? agents, MAX_TABLE_AGENTS);
  if (names.length !== agents) {
    throw new InputError(`tableGame: ${first.length} values are for ${agents} agents, but ${names.length} agents are given.`);
  }
  const game = new TableGame(names, options);
  let mask = 0;
  for (const shard of game.shards) {
    for (let i = 0; i < shard.length; i++, mask++) {
      const value = mask === 0 ? 0 : first[mask];
      if (typeof value !== "number" || Number.isNaN(value)) throw badValue(value, membersOf(mask), names);
      shard[i] = value;
    }
  }
  return game;
}
