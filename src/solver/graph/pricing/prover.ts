// Chooses between the two exact searches. Neither's cost can be told in advance, so they race, and the winner of one race
// gets most of the time in the next.
import type { Run } from "../../run/run.js";
import { bestBetween } from "../model/shares.js";
import type { Start } from "./columns.js";
import { type Ask, ExactSearch } from "./exact.js";
import type { Prices } from "./master.js";
import { NestedPrices } from "./nested.js";
import type { ScaledGraph } from "./scaled-graph.js";
import type { Method } from "./subproblems.js";
import { MAX_NESTED_ITEMS } from "./workspace.js";

/** Past this least size, the sets that are too small gain too much for the dolls to be of use. */
const MAX_DOLL_MIN_SIZE = 6;
/** Up to this largest size, the bound by size is all that pays. */
const TEAM_SIZE = 12;
/** Nested prices cost about this many nanoseconds times the square of the items, however easy the graph. */
const NESTED_COST = 1500;
/** The favourite works this many times as long as the other. */
const FAVOUR = 6;

function isTeam({ ref }: ScaledGraph): boolean {
  return ref.bySize && ref.maxSize <= TEAM_SIZE;
}

/** Coalitions gain at most the charge. Sets below the least size are no coalitions, and are bounded by their best shares. */
export function byDolls(scaled: ScaledGraph, prices: Prices): Method {
  const { minSize } = scaled.ref;
  if (minSize === 1) return { nested: false, doll: prices.charge };
  if (minSize > MAX_DOLL_MIN_SIZE || isTeam(scaled)) return { nested: false, doll: undefined };
  const shares = Array.from(scaled.graph.sizes, (size, item) => {
    const others = minSize - 1 - size;
    return others < 0 ? 0 : Math.max(0, Math.ceil(bestBetween(scaled.bestSums(item, others), 0, others) / 2) - prices.items[item]);
  });
  const gain = shares.sort((a, b) => b - a).slice(0, minSize - 1).reduce((sum, share) => sum + share, 0);
  return { nested: false, doll: Math.max(prices.charge, gain) };
}

/** Takes note of work done, and resolves with whether to go on. */
export type Pace = (work: number) => Promise<boolean>;

export class Prover {
  #favourite: "dolls" | "nested" | undefined;
  #nested: NestedPrices | undefined;

  constructor(readonly run: Run) {}

  /** Resolves with a search that has ended, unless `pace` stopped it. `solution` is that of the graph's LP. */
  async search(scaled: ScaledGraph, prices: Prices, ask: Ask, solution: () => Start, pace: Pace): Promise<ExactSearch> {
    const { run } = this;
    const { items } = scaled.graph;
    const dolls = new ExactSearch(scaled, prices, byDolls(scaled, prices), ask, run);
    const nested = new ExactSearch(scaled, prices, { nested: true }, ask, run);
    const forced = run.tuning.nested;
    const favour = (this.#favourite ?? (isDense(scaled) ? "nested" : "dolls")) === "nested" ? 1 / FAVOUR : FAVOUR;
    // In a sparse graph the nested search would list every union of coalitions that have no weight between them.
    const mayNest = items <= MAX_NESTED_ITEMS && (forced ?? (!(isTeam(scaled) && scaled.ref.minSize > 1) && (favour < 1 || "raise" in ask)));
    let nestedWork = this.#nested?.scaled === scaled ? 0 : NESTED_COST * items ** 2;
    for (;;) {
      let work: number;
      if (!mayNest || (!forced && dolls.work <= favour * nestedWork)) work = await dolls.advance();
      else {
        if (this.#nested?.scaled !== scaled) this.#nested = new NestedPrices(scaled, solution(), run);
        nestedWork += work = await (this.#nested.finished ? nested : this.#nested).advance();
      }
      const going = await pace(work);
      if (going && !dolls.ended && !nested.ended) continue;
      if (dolls.finished || nested.finished) this.#favourite = nested.finished ? "nested" : "dolls";
      return nested.ended ? nested : dolls;
    }
  }
}

/** Nested prices win where much of the weight is positive and yet no structure collects it. */
function isDense({ graph }: ScaledGraph): boolean {
  return graph.positivePairs().share > 0.1 && graph.items > 30;
}
