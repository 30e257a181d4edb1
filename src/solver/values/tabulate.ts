// Turns any game into a table.
import { requireInteger, requireKnownOptions } from "../../errors.js";
import { maskOf } from "../../game/agents.js";
import { fillTable } from "../../game/fill.js";
import type { Game, Watch } from "../../game/game.js";
import { type ListedGame, refuseWinners } from "../../game/listed.js";
import { makeRules, type Rules } from "../../game/rules.js";
import { TableGame } from "../../game/table.js";
import type { Sign } from "../../game/values.js";
import { breathe, cores } from "../../wasm/platform.js";
import { Shards } from "../../wasm/shards.js";
import { loadEvaluation } from "./evaluation.js";

export interface TabulateOptions {
  /** Decides which infinity stands for a coalition that a listed game lacks, and which repeated value is the best. */
  minimize?: boolean;
  threads?: number;
  /** Refuse a table larger than this many bytes. By default, what the machine has. */
  maxMemory?: number;
  signal?: AbortSignal;
  /** Called with the part that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** @internal */
  shardBits?: number;
}

/** Copying pauses for the event loop after this many values. */
const STRIDE = 2 ** 17;

/** @internal */
export async function makeTable(game: Game, options: TabulateOptions): Promise<TableGame> {
  refuseWinners(game, "tabulated");
  requireKnownOptions(options, ["minimize", "threads", "maxMemory", "signal", "onProgress"], ["shardBits"]);
  const { minimize, threads = cores, signal, onProgress } = options;
  const watch: Watch = {
    threads: requireInteger("threads", threads, 1),
    stopped: () => signal?.aborted ?? false,
    advance: (fraction) => onProgress?.(fraction),
  };
  const table = new TableGame(game.names, options);
  const { storage } = table;
  const shards = storage instanceof Shards ? storage : Shards.borrow(game.agents);
  try {
    await loadValues(game, shards, makeRules({}, game.names), minimize ? -1 : 1, watch);
    signal?.throwIfAborted();
    if (storage instanceof Float64Array) storage.set(shards.values[0]);
    return table;
  } catch (error) {
    table.release();
    throw error;
  } finally {
    if (shards !== storage) shards.recycle();
  }
}

/**
 * @internal Writes a game's values to shards, and resolves with false if it was stopped. The rules only save work: a
 * coalition that they forbid may still get its value.
 */
export async function loadValues(game: Game, shards: Shards, rules: Rules, sign: Sign, watch: Watch): Promise<boolean> {
  switch (game.kind) {
    case "function":
      return (await loadEvaluation()).evaluateTable(game, shards, rules, sign, watch);
    case "listed":
      return spreadList(game, shards, sign, watch);
    case "table": {
      if (game.file) return fillTable(game.file, shards, watch);
      const from = game.shards;
      return eachStride(shards, Math.min(STRIDE, from[0].length), watch, (to, first) => {
        const start = first % from[0].length;
        to.set(from[Math.floor(first / from[0].length)].subarray(start, start + to.length));
      });
    }
    default:
      return fillTable(game.spec, shards, watch);
  }
}

async function eachStride(shards: Shards, most: number, watch: Watch, write: (to: Float64Array, first: number) => void): Promise<boolean> {
  const stride = Math.min(most, 2 ** shards.bits);
  for (let first = 0; first < 2 ** shards.agents; first += stride) {
    await breathe();
    if (first > 0 && watch.stopped()) return false;
    write(shards.arenaOf(first).doubles(shards.ptrOf(first), stride), first);
  }
  return true;
}

/** An agent that may stay unassigned is worth at least 0 alone. */
async function spreadList(game: ListedGame, shards: Shards, sign: Sign, watch: Watch): Promise<boolean> {
  if (!(await eachStride(shards, STRIDE, watch, (to) => to.fill(-sign * Infinity)))) return false;
  shards.set(0, 0);
  if (game.unassigned) for (let agent = 0; agent < game.agents; agent++) shards.set(1 << agent, 0);
  for (let entry = 0; entry < game.values.length; entry++) {
    if (entry % 4096 === 0) await breathe();
    const mask = maskOf(game.membersAt(entry));
    if (sign * game.values[entry] > sign * shards.get(mask)) shards.set(mask, game.values[entry]);
  }
  return true;
}
