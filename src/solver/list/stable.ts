// The prices of a wide list's LP for their own sake: the least total payoff that leaves no coalition better off alone.
import type { ListedGame } from "../../game/listed.js";
import { sumUp } from "../../numeric/sum.js";
import type { Run } from "../run/run.js";
import { Relaxation } from "./lp/relaxation.js";
import { loadProblem } from "./problem.js";
import { effortFor } from "./search.js";

/** Prices that sum to the structure's score, within this part of its magnitude, are the least. */
const TOLERANCE = 1e-13;

/**
 * Prices, as scores, with the least sum that gives every permitted coalition at least its score. Limits on the number of
 * coalitions play no part. `scores` are those of the coalitions of any structure. Resolves with null if the run stopped.
 */
export async function stableListPrices(game: ListedGame, scores: readonly number[], run: Run): Promise<number[] | null> {
  const rules = { ...run.rules, minCoalitions: 0, maxCoalitions: game.agents };
  const stopped = (): boolean => run.stopped();
  const problem = await loadProblem(game, run.sign, rules, stopped);
  if (!problem) return null;
  const cutoff = sumUp(scores) + TOLERANCE * sumUp(scores.map(Math.abs));
  const effort = effortFor(game, { sign: run.sign, rules, maxMemory: run.options.maxMemory });
  const lp = new Relaxation(problem, { cutoff, stopped, tighten() {}, offer() {} }, effort);
  try {
    await lp.prepare();
    if (!(await lp.solve(undefined, true))) return null;
    if (!lp.closed && !lp.isSolved) throw new Error("The prices did not settle.");
    return Array.from(lp.master.prices.subarray(0, game.agents), (price) => (game.unassigned ? Math.max(0, price) : price));
  } finally {
    lp.release();
  }
}
