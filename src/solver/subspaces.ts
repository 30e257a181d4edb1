import { type Game, requireGame } from "../game/game.js";
import { load } from "../wasm/load.js";
import type { Subspace } from "./aipa/index.js";
import { aipa, importAipa } from "./algorithms.js";
import { checkOptions, type SolveOptions } from "./run/options.js";
import { Run } from "./run/run.js";

export type SubspaceOptions = Pick<SolveOptions, "minimize" | "minSize" | "maxSize" | "minCoalitions" | "maxCoalitions" | "threads" | "maxMemory" | "signal">;

/** Lists AIPA's sub-spaces after one pass over the values, best bound first. Rejects if the signal aborts. */
export async function subspaces(game: Game, options: SubspaceOptions = {}): Promise<Subspace[]> {
  requireGame(game);
  checkOptions(options, aipa);
  const run = new Run(game, { ...options, timeLimit: undefined });
  try {
    return await (await load(importAipa)).listSubspaces(game, run);
  } finally {
    run.close();
  }
}
