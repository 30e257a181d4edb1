// Graph games: a scan where that is quicker, and otherwise branch and price.
import { MASK_BITS } from "../../../assembly/layout.js";
import { formatBytes, InputError } from "../../errors.js";
import type { GraphGame } from "../../game/graph.js";
import { limbsOf } from "../../game/graph-source.js";
import { MAX_SOURCE_AGENTS } from "../../game/source.js";
import { machineMemory } from "../../wasm/platform.js";
import type { Run } from "../run/run.js";
import { solveNarrow } from "../scan/index.js";
import { graphBytes } from "./regions.js";
import { boundGraph, searchGraph } from "./search.js";

/** Up to this size, a scan of all coalitions costs less than setting up branch and price. */
const MAX_SCANNED_AGENTS = 19;
/** Where a scan can take over, branch and price gets as long as a few passes take, and at least this long. */
const PATIENCE = { leastMs: 500, msPerCoalition: 2e-6 };

/** Gives branch and price its time, and keeps the structures and the bound that it has by then. */
async function searchFirst(game: GraphGame, run: Run): Promise<void> {
  const end = performance.now() + Math.max(PATIENCE.leastMs, (PATIENCE.msPerCoalition * 2 ** game.agents) / run.threads);
  const onChange = (tried: Run): void => {
    if (tried.best) run.offer(tried.best.parts);
    run.tighten(Math.max(tried.ceiling, tried.best?.score ?? -Infinity));
  };
  boundGraph(game, run);
  const tried = await run.solveSubgame(game, { ...run.options, onProgress: undefined }, searchGraph, { stopped: () => performance.now() > end, onChange });
  for (const { parts } of tried.ranked) run.offer(parts);
  if (tried.proven) run.exhaust();
}

export async function solveGraph(game: GraphGame, run: Run): Promise<void> {
  const { agents } = game;
  const [bytes, limit] = [graphBytes(agents, run.threads), run.options.maxMemory ?? machineMemory()];
  if (bytes > limit) {
    if (agents <= MASK_BITS) return solveNarrow(game, run);
    throw new InputError(`A graph of ${agents} agents takes about ${formatBytes(bytes)}, but the limit is ${formatBytes(limit)}.`);
  }
  if (agents > MAX_SOURCE_AGENTS || run.tuning.wide || !limbsOf(game.spec.weights)) return searchGraph(game, run);
  if (agents > MAX_SCANNED_AGENTS) await searchFirst(game, run);
  if (!run.stopped()) await solveNarrow(game, run);
}
