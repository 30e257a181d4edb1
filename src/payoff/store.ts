// Payoffs go over a game's values several times, so computed values are stored once where they fit.
import { MASK_BITS } from "../../assembly/layout.js";
import type { ComputedGame, Game } from "../game/game.js";
import type { Rules } from "../game/rules.js";
import { MAX_SOURCE_AGENTS } from "../game/source-interface.js";
import { TableGame } from "../game/table.js";
import type { Result } from "../solver/run/result.js";
import type { Run } from "../solver/run/run.js";
import { hasFewCoalitions, listPermitted } from "../solver/values/permitted.js";
import { loadValues } from "../solver/values/tabulate.js";
import { type Shards, tableFits } from "../wasm/shards.js";

/** Stating a size of shard keeps even a small table in Wasm memory, where it can be filled. */
const SHARD_BITS = 27;

/** A table that is released when the run ends, or null if the run stopped first. */
export async function storeTable(game: ComputedGame, rules: Rules, run: Run): Promise<TableGame | null> {
  const table = new TableGame(game.names, { maxMemory: run.options.maxMemory, shardBits: run.tuning.shardBits ?? SHARD_BITS });
  run.defer(() => table.release());
  return (await run.load(() => loadValues(game, table.storage as Shards, rules, run.sign, run))) ? table : null;
}

/** The game with the values that the run's rules permit stored, or else as it is. Null if the run stopped. */
export async function storeGame(game: Game, run: Run): Promise<Game | null> {
  // A graph's values cost less to compute than to fetch. Past MASK_BITS agents the solve comes first: see `storeSolved`.
  if ((game.kind !== "function" && game.kind !== "random") || game.agents > MASK_BITS) return game;
  if (hasFewCoalitions(game, run)) return game.kind === "function" ? run.load(() => listPermitted(game, run)) : game;
  return tableFits(game.agents, run.options.maxMemory) && !run.tuning.noTable ? storeTable(game, run.rules, run) : game;
}

/** A wide function as a list, if its solve has shown that the values can be had. Otherwise the game as it is. */
export async function storeSolved(game: Game, { status }: Result, run: Run): Promise<Game> {
  const listable = game.kind === "function" && game.agents > MASK_BITS && status === "optimal" && hasFewCoalitions(game, run);
  return (listable && (await run.load(() => listPermitted(game, run)))) || game;
}

/** Whether the solver's scan reaches every coalition of a computed game that the run permits. */
export function canScan(game: ComputedGame, run: Run): boolean {
  return game.agents <= MAX_SOURCE_AGENTS || (game.agents <= MASK_BITS && hasFewCoalitions(game, run));
}
