// Games of at most 64 agents: the priced search, with the DP beneath it so that no game costs much more than the DP does.
import type { Game } from "../../game/game.js";
import { countsCoalitions, forbidsCoalitions } from "../../game/rules.js";
import { dp, dpCost, dpFits, runDp } from "../dp/index.js";
import type { Catalog } from "../priced/forms/catalog.js";
import { openCatalog } from "../priced/forms/open.js";
import { pricedSearch } from "../priced/index.js";
import type { Run } from "../run/run.js";

/** Up to this size the whole DP costs less than setting up the LP. */
const MAX_DIRECT_AGENTS = 16;
/** The search gets this part of the time that the DP is expected to take. */
const SEARCH_SHARE = 0.2;
/** In a fresh process, both the search and the DP take this long to warm up. */
const MIN_PATIENCE_MS = 30;

function dpCanServe({ game, rules, top, options, tuning }: Run): boolean {
  if (top > 1 || countsCoalitions(rules, game.agents) || tuning.handOver === "never") return false;
  return dpFits(game.agents, options.maxMemory) && !(game.kind === "listed" && game.unassigned && forbidsCoalitions(rules, game.agents));
}

/** Searches a catalog of the run's game, and hands over to the DP if the search stalls. */
export async function searchOrHandOver(catalog: Catalog, run: Run): Promise<void> {
  if (!dpCanServe(run)) return void (await pricedSearch(catalog, run));
  const patienceMs = Math.max(MIN_PATIENCE_MS, (SEARCH_SHARE * dpCost(catalog.agents)) / run.threads / 1e6);
  const pass = await pricedSearch(catalog, run, run.tuning.handOver === "at-once" ? -1 : patienceMs);
  if (!pass || run.stopped()) return;
  const table = await catalog.table();
  if (table) await runDp(table, { ...pass.filterFor(run.cutoff), cuts: [] }, pass.mostGains, run);
  // Where huge values cancel, the DP's sums are too coarse for a proof.
  if (!run.stopped()) await pricedSearch(catalog, run);
}

export async function solveNarrow(game: Game, run: Run): Promise<void> {
  const direct = game.agents <= MAX_DIRECT_AGENTS && game.kind !== "listed" && !run.tuning.handOver && !run.tuning.noTable;
  if (direct && dpCanServe(run)) return dp.search(game, run);
  const catalog = await openCatalog(game, run);
  if (catalog) await searchOrHandOver(catalog, run);
}
