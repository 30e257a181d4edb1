// Games of at most 64 agents: the priced search, with the DP beneath it so that no game costs much more than the DP does.
import { LEAF_BITS } from "../../../assembly/layout.js";
import type { Game } from "../../game/game.js";
import type { ListedGame } from "../../game/listed.js";
import { countsCoalitions, forbidsCoalitions } from "../../game/rules.js";
import { dpCost, dpFits, runDp, runDpAlone } from "../dp/index.js";
import type { Catalog } from "../priced/forms/catalog.js";
import { openCatalog } from "../priced/forms/open.js";
import { tableCatalog } from "../priced/forms/table.js";
import { pricedSearch } from "../priced/index.js";
import type { Run } from "../run/run.js";

/** Up to this size the whole DP costs less than setting up the LP. */
const MAX_DIRECT_AGENTS = 16;
/** The search gets this part of the time that the DP is expected to take. */
const SEARCH_SHARE = 0.2;
/** The first search of a process gets this much more, since both it and the DP take so long to warm up. */
const WARM_UP_MS = 30;
/** The first turn of the priced search of a list, in nanoseconds: so many, and so many more for each entry. */
const FIRST_TURN = { fixed: 2e7, entry: 1000 };
const TURN_GROWTH = 4;
/** The tree's turns are this many times as long. */
const TREE_TURN = 8;

let warm = false;

function dpCanServe({ game, rules, top, options, tuning }: Run): boolean {
  if (top > 1 || countsCoalitions(rules, game.agents) || tuning.handOver === "never") return false;
  return dpFits(game.agents, options.maxMemory) && !(game.kind === "listed" && game.unassigned && forbidsCoalitions(rules, game.agents));
}

/** Searches a catalog of the run's game, and hands over to the DP if the search stalls. */
export async function searchOrHandOver(catalog: Catalog, run: Run): Promise<void> {
  if (!dpCanServe(run)) return void (await pricedSearch(catalog, run));
  const patienceMs = (SEARCH_SHARE * dpCost(catalog.agents)) / run.threads / 1e6 + (warm ? 0 : WARM_UP_MS);
  warm = true;
  const pass = await pricedSearch(catalog, run, run.tuning.handOver === "at-once" ? -1 : patienceMs);
  if (!pass || run.stopped()) return;
  const table = await catalog.table();
  if (table) await runDp(table, { ...pass.filterFor(run.cutoff), cuts: [] }, pass.mostGains, run);
  // Where huge values cancel, the DP's sums are too coarse for a proof.
  if (!run.stopped()) await pricedSearch(catalog, run);
}

export async function solveByDp(game: Game, run: Run): Promise<void> {
  const table = await runDpAlone(game, run);
  if (!table || run.stopped()) return;
  // The priced search finishes the proof, since it rounds in proportion to slacks and not to values.
  const catalog = game.kind === "listed" || game.agents < LEAF_BITS ? await openCatalog(game, run) : tableCatalog(table, run);
  if (catalog) await pricedSearch(catalog, run);
}

export async function solveByScan(game: Game, run: Run): Promise<void> {
  const direct = game.agents <= MAX_DIRECT_AGENTS && game.kind !== "listed" && !run.tuning.handOver && !run.tuning.noTable;
  if (direct && dpCanServe(run)) return solveByDp(game, run);
  const catalog = await openCatalog(game, run);
  if (catalog) await searchOrHandOver(catalog, run);
}

export async function searchListByPrices(game: ListedGame, run: Run): Promise<void> {
  const catalog = await openCatalog(game, run);
  if (catalog) await pricedSearch(catalog, run);
}

/**
 * The priced search and the tree each stall on some lists that the other solves at once,
 * so they take ever longer turns, until the DP costs no more than a few.
 */
export async function takeTurns(game: ListedGame, run: Run, searchByTree: (maxWork: number) => Promise<unknown>): Promise<void> {
  const catalog = await openCatalog(game, run);
  if (!catalog) return;
  const dpServes = run.top === 1 && !countsCoalitions(run.rules, game.agents);
  for (let turn = FIRST_TURN.fixed + FIRST_TURN.entry * game.values.length; !run.stopped(); turn *= TURN_GROWTH) {
    if (run.tuning.handOver || (dpServes && dpCost(game.agents) < TURN_GROWTH * TREE_TURN * turn)) return searchOrHandOver(catalog, run);
    await pricedSearch(catalog, run, turn / 1e6);
    await searchByTree(TREE_TURN * turn);
  }
}
