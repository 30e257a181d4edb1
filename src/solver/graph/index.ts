// Graph games by branch and price, which a scan takes over from if it can and they are slow.
import { MASK_BITS } from "../../../assembly/layout.js";
import { formatBytes, InputError } from "../../errors.js";
import type { GraphGame } from "../../game/graph.js";
import { limbsOf } from "../../game/graph-limbs.js";
import { MAX_SOURCE_AGENTS } from "../../game/source-interface.js";
import { machineMemory } from "../../wasm/platform.js";
import type { SearchList } from "../list/search.js";
import type { Run } from "../run/run.js";
import { graphBytes } from "./regions.js";
import { boundGraph, searchGraph } from "./search.js";

/** Where a scan can take over, branch and price gets as long as a few passes take, and at least this long. */
const PATIENCE = { leastMs: 500, msPerCoalition: 2e-6 };

/** The solvers that a graph, or a node of its tree, is handed over to. */
interface Solvers {
  scan(game: GraphGame, run: Run): Promise<void>;
  searchList: SearchList;
}

/** Gives branch and price its time, and keeps the structures and the bound that it has by then. */
async function searchFirst(game: GraphGame, run: Run, search: (game: GraphGame, run: Run) => Promise<void>): Promise<void> {
  const end = performance.now() + Math.max(PATIENCE.leastMs, (PATIENCE.msPerCoalition * 2 ** game.agents) / run.threads);
  const onChange = (tried: Run): void => {
    if (tried.best) run.offer(tried.best.parts);
    run.tighten(Math.max(tried.ceiling, tried.best?.score ?? -Infinity));
  };
  boundGraph(game, run);
  const tried = await run.solveSubgame(game, { ...run.options, onProgress: undefined }, search, { stopped: () => performance.now() > end, onChange });
  for (const { parts } of tried.ranked) run.offer(parts);
  if (tried.proven) run.exhaust();
}

export async function solveGraph(game: GraphGame, run: Run, { scan, searchList }: Solvers): Promise<void> {
  const search = (given: GraphGame, its: Run): Promise<void> => searchGraph(given, its, searchList);
  const { agents } = game;
  const [bytes, limit] = [graphBytes(agents, run.threads), run.options.maxMemory ?? machineMemory()];
  if (bytes > limit) {
    if (agents <= MASK_BITS) return scan(game, run);
    throw new InputError(`A graph of ${agents} agents takes about ${formatBytes(bytes)}, but the limit is ${formatBytes(limit)}.`);
  }
  if (agents > MAX_SOURCE_AGENTS || run.tuning.wide || !limbsOf(game.spec.weights)) return search(game, run);
  await searchFirst(game, run, search);
  if (!run.stopped()) await scan(game, run);
}
