// AIPA on priced values: price, bound, search. docs/internals/priced-search.md explains why its answer is proven.
import type { Run } from "../run/run.js";
import { offerTrivial } from "../run/trivial.js";
import { searchTree } from "../tree/search.js";
import type { Catalog } from "./forms/catalog.js";
import { CANDIDATE_COST, type Context, KEEP_GROWTH, MAX_KEEP, PricedNode, searchPass } from "./node.js";
import { ColumnGeneration } from "./prices/column-generation.js";
import type { Pass } from "./prices/pass.js";
import { estimateLimits } from "./prices/reprice.js";
import type { Query } from "./scans/query.js";

/** How many coalitions of each size a first scan keeps, unless it is so dear that it can afford more. */
const FIRST_KEEP = 256;
const FIRST_LIST_KEEP = 64;
/** The first candidates cost about this small a part of a scan. */
const KEEP_PART = 8;
/** The search of a sample, which is only for a good first structure, gets this small a part of the cost of a pass. */
const SAMPLE_SEARCH_PART = 32;

/**
 * Candidates are needed by about the square root of the number of coalitions. And the dearer a scan is, the more it pays
 * to keep enough the first time.
 */
function firstKeep(catalog: Catalog, scanCost: number): number {
  const modest = catalog.sample ? Math.min(FIRST_KEEP, 2 ** (catalog.agents / 2 - 5)) : FIRST_LIST_KEEP;
  const affordable = scanCost / (KEEP_PART * CANDIDATE_COST * catalog.agents);
  return Math.ceil(Math.min(MAX_KEEP / KEEP_GROWTH, Math.max(modest, affordable)));
}

function makeContext(catalog: Catalog, run: Run, scanCost: number, patienceMs: number): Context {
  let deadline = patienceMs < 0 ? -Infinity : Infinity;
  return {
    catalog,
    run,
    firstKeep: run.tuning.keep ?? firstKeep(catalog, scanCost),
    startPatience: () => void (deadline = Math.min(deadline, performance.now() + patienceMs)),
    halted: () => run.stopped() || performance.now() > deadline,
  };
}

/** Takes up the passes of an interrupted solve. Resolves with the query of the one that it had begun, if any. */
async function resume(pricing: ColumnGeneration, queries: readonly Query[]): Promise<Query | undefined> {
  for (const query of queries.slice(0, -1)) {
    const pass = await pricing.scan(query);
    if (!pass) break;
    pricing.run.tighten(pricing.boundOf(pass));
    await pricing.improve(pass);
  }
  return queries.at(-1);
}

/** Finds a first structure and first prices from samples. */
async function startRoot(catalog: Catalog, run: Run, patienceMs: number): Promise<PricedNode> {
  const pricing = new ColumnGeneration(catalog, { rules: run.rules }, run);
  const { local } = pricing;
  if (local) offerTrivial(run, (mask, size) => local.score(mask, size));
  if (catalog.unassigned && run.rules.minCoalitions === 0) run.offer([]);
  const sample = await pricing.start();
  const scanCost = catalog.cost(pricing.query(1, -Infinity));
  const context = makeContext(catalog, run, scanCost, patienceMs);
  if (sample && !run.tuning.noHeuristics) await searchPass(sample, context, () => context.halted(), { effort: scanCost / SAMPLE_SEARCH_PART });
  const query = (await resume(pricing, catalog.resumed ?? [])) ?? estimateLimits(pricing.query(context.firstKeep, run.cutoff - run.grain), sample);
  return new PricedNode(context, pricing, query);
}

/**
 * Works until the run stops, or for `patienceMs` after the prices have settled (below 0, for just one pass). Resolves with
 * the last pass of the root, which tells a DP what it can leave out.
 */
export async function pricedSearch(catalog: Catalog, run: Run, patienceMs = Infinity): Promise<Pass | null> {
  const root = await startRoot(catalog, run, patienceMs);
  const expand = async ({ state }: { state: PricedNode }, tighten: (bound: number) => void): Promise<{ bound: number; state: PricedNode }[] | null> =>
    (await state.expand(tighten))?.map((node) => ({ bound: node.bound, state: node })) ?? null;
  // Most games need only the root, and none more than a few nodes.
  await searchTree({ bound: Infinity, state: root }, expand, run, { maxOpen: Infinity, plunge: 0 });
  return root.pass ?? null;
}
