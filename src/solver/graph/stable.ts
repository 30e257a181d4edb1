// The LP's prices of a graph game for their own sake: the least total payoff that leaves no coalition better off alone.
import { type GraphGame, graphValue } from "../../game/graph.js";
import { breathe } from "../../wasm/platform.js";
import type { Run } from "../run/run.js";
import type { Structure } from "./model/parts.js";
import { applyRules } from "./model/presolve.js";
import { Units } from "./model/units.js";
import { ColumnGeneration, firstStart } from "./pricing/columns.js";
import type { Ask } from "./pricing/exact.js";
import type { Prices } from "./pricing/master.js";
import { inSearchOrder } from "./pricing/order.js";
import { Prover } from "./pricing/prover.js";
import { ScaledGraph } from "./pricing/scaled-graph.js";
import { borrowWorkspace } from "./pricing/workspace.js";
import { MAX_SLACK } from "./tree/listing.js";

/** In rough nanoseconds on each thread. */
const MAX_WORK = 1e10;
/** The prices are final once their sum is within this part of their magnitudes of the LP's value. */
const PRECISION = 2e-11;
/** Where the core is plainly empty, this is enough after so many rounds. */
const ROUGH = { precision: 1e-7, rounds: 2000 };
const MAX_FOUND = 4e6;

const TOO_HARD = "no payoffs could be proven stable in reasonable time, as there are too many coalitions to rule out";

class StableSearch {
  #work = 0;
  readonly #prover: Prover;

  constructor(
    readonly columns: ColumnGeneration,
    readonly run: Run,
  ) {
    this.#prover = new Prover(run);
  }

  /** Resolves with undefined if it was stopped, or ran out of work. */
  async find(): Promise<Prices | undefined> {
    const { columns } = this;
    for (let prices; (prices = await this.#converge()); ) {
      const suspects = await this.#suspects(prices);
      if (!suspects) return undefined;
      if (columns.addAll(suspects.filter((items) => this.#shortfall(prices, items) > 0)) === 0) return prices;
    }
    return undefined;
  }

  async #pace(work: number): Promise<boolean> {
    await breathe();
    return (this.#work += work) < MAX_WORK && !this.run.stopped();
  }

  #shortfall({ items: prices }: Prices, items: Uint16Array): number {
    return items.reduce((short, item) => short - prices[item] - PRECISION * Math.abs(prices[item]), this.columns.scaled.graph.score(items));
  }

  async #converge(): Promise<Prices | undefined> {
    const { master } = this.columns;
    for (let round = 0; await this.#pace(await this.columns.round()); round++) {
      if (round > 20) master.iterate(20);
      const prices = master.feasiblePrices();
      const { value, residual } = master.estimate();
      const [total, magnitude] = prices.items.reduce(([sum, size], price) => [sum + price, size + Math.abs(price)], [0, 0]);
      const precision = round < ROUGH.rounds ? PRECISION : ROUGH.precision;
      if (residual <= precision && Math.abs(total - value) <= precision * magnitude) return prices;
    }
    return undefined;
  }

  /** Whole numbers cannot tell a coalition that is just short from one that is not, so all that are close are listed. */
  async #suspects(prices: Prices): Promise<Uint16Array[] | undefined> {
    const { columns } = this;
    const { scaled } = columns;
    const search = (whole: Prices, ask: Ask): ReturnType<Prover["search"]> => this.#prover.search(scaled, whole, ask, () => columns.start, (work) => this.#pace(work));
    const proof = await search(scaled.toWhole(prices), { raise: Infinity });
    if (!proof.finished) return undefined;
    const short = [...proof.found].filter((items) => this.#shortfall(prices, items) > 0 && !columns.master.has(items));
    if (short.length > 0) return short;
    const slack = Math.ceil(proof.prices.items.reduce((sum, price, item) => sum + Math.max(0, price - prices.items[item] * scaled.scale), 1));
    const listing = slack <= MAX_SLACK ? await search(proof.prices, { slack, found: MAX_FOUND, connected: scaled.graph.limits.splittable }) : undefined;
    return listing?.finished ? [...listing.found] : undefined;
  }
}

/**
 * Prices, as scores, with the least sum that gives every permitted coalition at least its score. A limit on the number of
 * coalitions plays no part. `structure` is a good one. Resolves with the cause if they cannot be had, or with null if the run stopped.
 */
export async function stableGraphPrices(game: GraphGame, structure: Structure, run: Run): Promise<number[] | string | null> {
  const units = new Units(game.spec, run.sign, run.rules.apart);
  const ruled = applyRules(game.agents, units, run.rules, 1);
  const graph = inSearchOrder(ruled.withLimits({ count: undefined, splittable: run.rules.minSize === 1 }));
  // The kernels pass over coalitions with more negative weight than this, which are worth less than any prices they will get.
  const positive = graph.positivePairs().sum;
  const depth = 8 * structure.reduce((sum, members) => sum + Math.abs(units.weigh([members]).total), positive) + Math.abs(graph.inside) || 1;
  const { arena, ref } = borrowWorkspace(graph, run.threads);
  try {
    const scaled = ScaledGraph.write(ref, graph, graph.inside - depth);
    const prices = await new StableSearch(new ColumnGeneration(scaled, firstStart(graph, structure), run), run).find();
    if (!prices || prices.items.reduce((sum, price) => sum - Math.min(0, price), 0) > depth / 2) return run.stopped() ? null : TOO_HARD;
    const payoffs = Array<number>(game.agents);
    graph.members.forEach((members, item) => {
      const score = units.toScore(prices.items[item]) + run.sign * graphValue(game.spec, members.toSorted((a, b) => a - b));
      for (const agent of members) payoffs[agent] = score / members.length;
    });
    return payoffs;
  } finally {
    arena.recycle();
  }
}
