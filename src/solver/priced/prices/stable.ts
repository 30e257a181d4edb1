// The LP's prices for their own sake: the least total payoff that leaves no coalition better off alone.
import type { Game } from "../../../game/game.js";
import type { Run } from "../../run/run.js";
import { openCatalog } from "../forms/open.js";
import { ColumnGeneration } from "./column-generation.js";

const KEEP = 128;
const MAX_PASSES = 1000;

/**
 * Prices, as scores, with the least sum that gives every permitted coalition at least its score. A limit on the number
 * of coalitions plays no part. `scores` are those of the coalitions of any structure. Resolves with null if the run stopped.
 */
export async function stablePrices(game: Game, scores: readonly number[], run: Run): Promise<number[] | null> {
  const catalog = await openCatalog(game, run);
  if (!catalog) return null;
  const pricing = new ColumnGeneration(catalog, { rules: { ...run.rules, minCoalitions: 0, maxCoalitions: game.agents } }, run);
  // Where the least sum leaves a choice, prices sink to the floor. One near the structure keeps them sensible and precise.
  pricing.holdAbove(Math.min(0, ...scores), Math.max(...scores.map(Math.abs)) || 1);
  await pricing.start();
  for (let passes = 0; passes < MAX_PASSES; passes++) {
    const pass = await pricing.scan({ ...pricing.query(KEEP, -Infinity), grain: undefined });
    if (!pass) return null;
    if (await pricing.improve(pass)) continue;
    // What rounding leaves any coalition short is made up in equal parts.
    const short = -Math.min(0, ...pass.least.map((slack, size) => slack / size));
    return pass.filter.prices.map((price) => (catalog.unassigned ? Math.max(0, price + short) : price + short));
  }
  throw new Error(`The prices did not settle in ${MAX_PASSES} passes.`);
}
