// Where the LP's prices are too hard to prove, looser ones still give a bound. They lie between the LP's and the items' best
// shares, which need no proof, and each attempt goes further from the bound so far than the last that succeeded.
import type { Run } from "../../run/run.js";
import { bestShares } from "../model/shares.js";
import { ExactSearch } from "../pricing/exact.js";
import type { Prices } from "../pricing/master.js";
import { byDolls } from "../pricing/prover.js";
import type { ScaledGraph } from "../pricing/scaled-graph.js";

/** In rough nanoseconds: when the first attempt is made, how the time between attempts grows, and the part that each may take. */
const FIRST_ATTEMPT = 1e8;
const GROWTH = 1.6;
const SHARE = 0.08;

export class LooseBound {
  #work = 0;
  #due = FIRST_ATTEMPT;
  /** The part of the way from the LP's value to the bound at which the next attempt lies. */
  #part = 0.7;
  #shares: Prices | undefined;

  constructor(
    readonly scaled: ScaledGraph,
    readonly run: Run,
  ) {}

  /** Takes note of other work, and now and then tries to do better than `bound`. */
  async improve(work: number, bound: number, prices: () => Prices): Promise<number> {
    if ((this.#work += work) < this.#due) return bound;
    this.#due = GROWTH * this.#work;
    const { scaled } = this;
    const [tight, shares] = [scaled.toWhole(prices()), (this.#shares ??= scaled.toWhole({ items: bestShares(scaled.graph), charge: 0 }))];
    const [low, high] = [scaled.totalOf(tight), scaled.totalOf(shares)];
    const now = Math.min(high, scaled.targetFor(bound));
    const mix = (this.#part * (now - low)) / (high - low);
    if (!(mix > 0 && mix < 1)) return bound;
    const mixed = { items: tight.items.map((price, item) => Math.round(price + mix * (shares.items[item] - price))), charge: Math.round((1 - mix) * tight.charge) };
    const search = new ExactSearch(scaled, mixed, byDolls(scaled, mixed), { raise: now - scaled.totalOf(mixed) }, this.run);
    const allowed = SHARE * this.#work;
    await search.advance(allowed);
    this.#part **= !search.finished ? 0.5 : search.work < allowed / 4 ? 1.5 : 1;
    return search.finished ? Math.min(bound, scaled.toBound(scaled.totalOf(search.prices))) : bound;
  }
}
