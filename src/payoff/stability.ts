// Stability from the dual of the set-partitioning LP: the least total payoff that leaves no coalition better off alone.
import { MASK_BITS } from "../../assembly/layout.js";
import type { Game } from "../game/game.js";
import { MAX_SOURCE_AGENTS } from "../game/source-interface.js";
import { Sum } from "../numeric/sum.js";
import { magnitudeOf } from "../solver/bounds/prices.js";
import { stablePrices } from "../solver/priced/prices/stable.js";
import type { Result } from "../solver/run/result.js";
import type { Run } from "../solver/run/run.js";
import { load } from "../wasm/load.js";
import { MAX_LP_VALUE } from "./outcome.js";
import { withoutNoise } from "./rounding.js";
import { canScan } from "./store.js";
import type { Stability } from "./types.js";

/** A subsidy below this part of the summed magnitudes of the payoffs is the LP's rounding. */
const CORE_TOLERANCE = 1e-9;
/** A structure of zeros sets no scale, so the LP works at a scale of 1, and leaves this much rounding. */
const ZERO_TOLERANCE = 1e-14;
/** Up to this size, scans of a graph take well under a second. They also round less than column generation. */
const MAX_SCANNED_GRAPH = 25;
/** A solve that ends with a wider gap has not got near the end of the same LP. */
const MAX_GRAPH_GAP = 0.1;

const importLists = (): Promise<typeof import("../solver/list/stable.js")> => import("../solver/list/stable.js");
const importGraphs = (): Promise<typeof import("../solver/graph/stable.js")> => import("../solver/graph/stable.js");

/** Prices as scores, or why they cannot be had, or null if the run stopped. */
async function findPrices(game: Game, { coalitions, gap }: Result, scores: number[], run: Run): Promise<number[] | string | null> {
  if (game.kind === "function" && game.agents > MAX_SOURCE_AGENTS) return `they need every permitted coalition's value, and a function of ${game.agents} agents has too many`;
  if (run.stopped()) return null;
  if (game.kind === "listed" && game.agents > MASK_BITS) return (await load(importLists)).stableListPrices(game, scores, run);
  if (game.kind === "graph" && (game.agents > MAX_SCANNED_GRAPH || run.tuning.wide)) {
    if (!canScan(game, run) && (gap ?? 1) > MAX_GRAPH_GAP) return `the structure of so large a graph has to be proven within ${100 * MAX_GRAPH_GAP}% of the best first`;
    const prices = await (await load(importGraphs)).stableGraphPrices(game, coalitions.map(({ members }) => members), run);
    if (typeof prices !== "string" || !canScan(game, run)) return prices;
  }
  return stablePrices(game, scores, run);
}

/** The stability of a result, or a note on why it has none, or null if the run stopped. */
export async function findStability(game: Game, result: Result, run: Run): Promise<Stability | string | null> {
  const { status, value, coalitions } = result;
  if (value === null) return `No structure ${status === "infeasible" ? "exists" : "was found"}, so there is none to divide or to make stable.`;
  const huge = coalitions.find((coalition) => Math.abs(coalition.value) > MAX_LP_VALUE);
  if (huge) return `Stable payoffs need values of at most ${MAX_LP_VALUE} in size, and the structure has a coalition worth ${huge.value}.`;
  const scores = coalitions.map(({ value }) => run.sign * value);
  const prices = await findPrices(game, result, scores, run);
  if (!Array.isArray(prices)) return prices && `Stable payoffs are missing: ${prices}.`;

  const excess = Sum.of([...prices, ...scores.map((score) => -score)]);
  const magnitude = magnitudeOf(prices);
  const zeros = !scores.some(Boolean);
  const core = excess <= CORE_TOLERANCE * magnitude + (zeros ? ZERO_TOLERANCE : 0);
  const payoffs = prices.map((price) => withoutNoise(run.sign * price, zeros && core ? Math.max(1, magnitude) : magnitude));
  return { core, subsidy: core ? 0 : excess, payoffs };
}
