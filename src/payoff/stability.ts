// Stability from the dual of the set-partitioning LP: the least total payoff that leaves no coalition better off alone.
import { MASK_BITS } from "../../assembly/layout.js";
import type { Game } from "../game/game.js";
import { MAX_SOURCE_AGENTS } from "../game/source.js";
import { stableListPrices } from "../solver/list/stable.js";
import { stablePrices } from "../solver/priced/prices/stable.js";
import type { Result } from "../solver/result.js";
import type { Run } from "../solver/run.js";
import { magnitudeOf } from "../solver/terms.js";
import { Sum } from "../sum.js";
import { MAX_LP_VALUE } from "./outcome.js";
import { withoutNoise } from "./rounding.js";
import type { Stability } from "./types.js";

/** A subsidy below this part of the summed magnitudes of the payoffs is the LP's rounding. */
const CORE_TOLERANCE = 1e-9;
/** A structure of zeros sets no scale, so the LP works at a scale of 1, and leaves this much rounding. */
const ZERO_TOLERANCE = 1e-14;

/** Why this result has no stable payoffs to find, if that is so. */
export function findObstacle({ kind, agents }: Game, { status, value, coalitions }: Result): string | undefined {
  if (value === null) return `No structure ${status === "infeasible" ? "exists" : "was found"}, so there is none to divide or to make stable.`;
  if (kind === "function" && agents > MAX_SOURCE_AGENTS) return `Stable payoffs need every permitted coalition's value, and a function of ${agents} agents has too many.`;
  if (kind === "graph" && agents > MAX_SOURCE_AGENTS) return `Stable payoffs are found for at most ${MAX_SOURCE_AGENTS} agents, and this game has ${agents}.`;
  const huge = coalitions.find((coalition) => Math.abs(coalition.value) > MAX_LP_VALUE);
  return huge && `Stable payoffs need values of at most ${MAX_LP_VALUE} in size, and the structure has a coalition worth ${huge.value}.`;
}

function findPrices(game: Game, scores: number[], run: Run): Promise<number[] | null> {
  if (game.kind === "listed" && game.agents > MASK_BITS) return stableListPrices(game, scores, run);
  return stablePrices(game, scores, run);
}

/** For a result with no obstacle. Null if the run stopped. */
export async function findStability(game: Game, { coalitions }: Result, run: Run): Promise<Stability | null> {
  const scores = coalitions.map(({ value }) => run.sign * value);
  const prices = run.stopped() ? null : await findPrices(game, scores, run);
  if (!prices) return null;
  const excess = Sum.of([...prices, ...scores.map((score) => -score)]);
  const magnitude = magnitudeOf(prices);
  const zeros = !scores.some(Boolean);
  const core = excess <= CORE_TOLERANCE * magnitude + (zeros ? ZERO_TOLERANCE : 0);
  const payoffs = prices.map((price) => withoutNoise(run.sign * price, zeros && core ? Math.max(1, magnitude) : magnitude));
  return { core, subsidy: core ? 0 : excess, payoffs };
}
