import { InputError, quote } from "../errors.js";
import { type Game, requireGame } from "../game/game.js";
import { compileKernels } from "../wasm/kernels.js";
import { aipa, auto, dp } from "./algorithms.js";
import { findObstacle } from "./rules/obstacles.js";
import { solveWithWinners } from "./rules/winners.js";
import { type Algorithm, checkOptions, type SolveOptions } from "./run/options.js";
import { refuseOverflow } from "./run/overflow.js";
import type { Result } from "./run/result.js";
import { Run } from "./run/run.js";

function findAlgorithm(given: SolveOptions["algorithm"] = "auto"): Algorithm {
  const algorithm = typeof given === "string" ? [auto, aipa, dp].find(({ name }) => name === given) : given;
  if (typeof algorithm?.search === "function") return algorithm;
  throw new InputError(
    `Unknown algorithm ${quote(given)}. Pass "auto", "aipa" or "dp", ` +
      'or an algorithm imported from "coalition-solver/milp", "coalition-solver/baselines" or "coalition-solver/cluster".',
  );
}

/** Splits the agents of a game into the coalitions that are worth most in total, and proves it. */
export async function solve(game: Game, options: SolveOptions = {}): Promise<Result> {
  requireGame(game);
  const algorithm = findAlgorithm(options.algorithm);
  checkOptions(options, algorithm);
  if (game.kind === "listed" && game.winners) return solveWithWinners(game, game.winners, options, solve);
  const run = new Run(game, options);
  try {
    await compileKernels();
    const obstacle = findObstacle(game, run.rules);
    if (obstacle) run.ruleOut(obstacle);
    else if (!run.interrupted()) {
      await algorithm.search(game, run);
      refuseOverflow(run);
    }
    return run.result();
  } finally {
    run.close();
  }
}
