// The work at one node of the tree: find prices, prove them where that can pay, and list what is within the gap.
import { addUp } from "../../../numeric/sum.js";
import type { SearchList } from "../../list/search.js";
import type { Run } from "../../run/run.js";
import type { Schedule } from "../heuristics/schedule.js";
import type { Goal } from "../model/parts.js";
import { ColumnGeneration, type Start } from "../pricing/columns.js";
import type { Ask, ExactSearch } from "../pricing/exact.js";
import type { Prices } from "../pricing/master.js";
import type { Prover } from "../pricing/prover.js";
import { pad, type ScaledGraph } from "../pricing/scaled-graph.js";
import { longestList, MAX_SLACK, searchListed } from "./listing.js";
import { LooseBound } from "./loose-bound.js";

/** What all the trees of one graph share. */
export interface GraphContext {
  run: Run;
  schedule: Schedule;
  searchList: SearchList;
}

/** What the nodes of one tree share, and what they have learned of its costs. */
export interface TreeContext extends GraphContext {
  prover: Prover;
  /** What the last proof cost, in rough nanoseconds. */
  proofWork: number;
  /** The widest gap, in units, whose coalitions may be few enough to list. */
  listable: number;
}

const MAX_PROOFS = 40;
/** A proof that raises the prices by this part of the gap is made again with its columns, unless it cost more nanoseconds than this. */
const REPEAT = { raise: 0.3, work: 1e8 };
/** How many of the coalitions that spoilt a proof join the pool. */
const MAX_ADDED = 200;
/** The part of the room below the cutoff that is spread over the prices before a proof. The rest is for its raises. */
const SPREAD = 0.9;
/** The LP is settled once its value is known to this part of the gap, and its rows are met this closely, in so many rounds running. */
const SETTLED = { root: 0.1, other: 0.25, residual: 0.05, rounds: 2 };
/** A gap of this part of one price is as good as none. */
const TINY_GAP = 0.01;
/** Column generation gives up after this many rounds with no progress. */
const MAX_STALL = 60;
/** Every so many rounds the master's steps shrink by this factor, until this round. */
const DECAY = { every: 5, factor: 0.8, until: 100 };
/** A list has at most this many members in all. One that overflows is tried again this much narrower, so many times. */
const LIST = { members: 1e6, narrower: 0.6, tries: 8 };
/** In rough nanoseconds: a listing may cost this many proofs, and this for each member. A list that is too narrow is searched for this long. */
const LIST_WORK = { proofs: 30, member: 200, narrow: 2e9 };
/** A gap of this part of all prices is taken to come from remainders. */
const REMAINDER_GAP = 0.1;

export class NodeSolver {
  readonly columns: ColumnGeneration;
  readonly #loose: LooseBound | undefined;
  #bound: number;

  /** `goal` hears of this node's bounds alone. */
  constructor(
    readonly scaled: ScaledGraph,
    node: { start: Start; bound: number; isRoot: boolean },
    readonly goal: Goal,
    readonly context: TreeContext,
  ) {
    this.columns = new ColumnGeneration(scaled, node.start, context.run);
    this.#bound = node.bound;
    this.#loose = node.isRoot ? new LooseBound(scaled, context.run) : undefined;
  }

  get closed(): boolean {
    return this.#bound <= this.goal.cutoff;
  }

  /** Works until the node is closed, or is best split. */
  async solve(): Promise<void> {
    const { scaled, columns, context } = this;
    for (let proofs = 0; proofs < MAX_PROOFS; proofs++) {
      const prices = await this.#findPrices();
      const gap = this.#gapOf(prices);
      const worthProving = gap <= 0 || this.#isRoot || gap <= context.listable * scaled.scale || context.proofWork < columns.work / 8;
      if (this.#over || !worthProving) return;
      const proof = await this.#search(prices, { raise: gap <= 0 ? -gap : Math.max(gap, 5 * TINY_GAP * this.#typicalPrice) });
      context.run.count("proofs");
      if (proof.finished) {
        context.proofWork = proof.work;
        this.#tighten(scaled.toBound(scaled.totalOf(proof.prices)));
      }
      if (this.#over) return;
      const added = columns.addAll([...proof.found].slice(-MAX_ADDED));
      const raised = this.#gapOf(proof.prices) - this.#gapOf(prices);
      const isWorthRepeating = added > 0 && (!proof.finished || (raised > REPEAT.raise * gap + TINY_GAP * this.#typicalPrice && proof.work < REPEAT.work));
      if (!isWorthRepeating) return proof.finished ? this.#list(proof.prices) : undefined;
    }
  }

  get #isRoot(): boolean {
    return this.#loose !== undefined;
  }

  /** As a whole number. */
  get #typicalPrice(): number {
    return this.columns.typicalPrice * this.scaled.scale;
  }

  get #over(): boolean {
    return this.closed || this.goal.stopped();
  }

  #tighten(bound: number): void {
    this.goal.tighten((this.#bound = Math.min(this.#bound, this.scaled.graph.limits.whole ? Math.floor(bound) : bound)));
  }

  /** How far whole prices are from closing the node. */
  #gapOf(prices: Prices): number {
    return this.scaled.totalOf(prices) - this.scaled.targetFor(this.goal.cutoff);
  }

  /** Gives the heuristic its share of the time, and at the root a looser bound too. Resolves with whether to go on. */
  async #pace(work: number): Promise<boolean> {
    await this.context.schedule.share();
    if (this.#loose) this.#tighten(await this.#loose.improve(work, this.#bound, () => this.columns.master.prices));
    return !this.#over;
  }

  #search(prices: Prices, ask: Ask, maxWork = Infinity): Promise<ExactSearch> {
    return this.context.prover.search(this.scaled, prices, ask, () => this.columns.start, async (work) => (await this.#pace(work)) && (maxWork -= work) > 0);
  }

  /** Generates columns until the prices seem to close the node, or the LP's value is known well enough to say that none will. */
  async #findPrices(): Promise<Prices> {
    const { scaled, columns } = this;
    const { master } = columns;
    let least = Infinity;
    for (let round = 0, leastAt = 0, settled = 0; ; round++) {
      const going = await this.#pace(await columns.round(settled > 0 && this.#isRoot));
      const { value, residual } = master.estimate();
      if (residual < 2 * SETTLED.residual) this.#offerRounded();
      const prices = scaled.toWhole(master.feasiblePrices());
      const gap = this.#gapOf(prices);
      const doubt = scaled.totalOf(prices) - value * scaled.scale;
      if (!going) return prices;
      if (gap <= 0) {
        const padded = pad(prices, SPREAD * -gap);
        if ((await columns.price(padded, true)) === 0) return padded;
        continue;
      }
      const isTiny = gap < TINY_GAP * this.#typicalPrice;
      settled = isTiny || (doubt < (this.#isRoot ? SETTLED.root : SETTLED.other) * gap && residual < SETTLED.residual) ? settled + 1 : 0;
      if (gap < 0.98 * least) [least, leastAt] = [gap, round];
      if (settled >= (isTiny ? 2 : 1) * SETTLED.rounds || round - leastAt > MAX_STALL) return pad(prices, gap / 50);
      if ((round + 1) % DECAY.every === 0 && round < DECAY.until) master.scaleSteps(DECAY.factor);
    }
  }

  #offerRounded(): void {
    const { graph } = this.scaled;
    const structure = this.columns.rounded();
    if (structure && structure.reduce((sum, items) => addUp(sum, graph.score(items)), graph.inside) > this.goal.cutoff) this.goal.offer(graph.agentsOf(structure));
  }

  /**
   * Branching on pairs is of no use against a gap that is only the rounding of the weights, nor against one that comes from
   * remainders, which the cuts of the solver for lists can see.
   */
  #needsLongList(gap: number): boolean {
    const { graph: { items, limits }, scale } = this.scaled;
    const isRounding = !limits.whole || scale < items;
    return (isRounding && gap <= items * limits.maxSize) || (limits.minSize > 1 && gap > REMAINDER_GAP * this.#typicalPrice * items);
  }

  /**
   * Lists the coalitions within the gap, and searches them. Where they are too many, the root searches a narrower list for a
   * while, which often holds a better structure and always lowers the bound.
   */
  async #list(prices: Prices): Promise<void> {
    const { scaled, goal, context } = this;
    const { run } = context;
    for (let tries = 0; tries < LIST.tries && !this.#over && !run.tuning.noListing; tries++) {
      const gap = this.#gapOf(prices);
      const slack = Math.floor(Math.min(gap, context.listable * scaled.scale, MAX_SLACK));
      if (slack < gap && (!this.#isRoot || slack < 1)) return;
      const found = this.#isRoot && slack === gap && this.#needsLongList(gap) ? longestList(run) : LIST.members;
      // Rounded weights that cancel between merged items could hide a positive one.
      const { limits, error, items, agents } = scaled.graph;
      const connected = limits.splittable && (error === 0 || items === agents || goal.isExact);
      const listing = await this.#search(prices, { slack, found, connected }, LIST_WORK.proofs * context.proofWork + LIST_WORK.member * found);
      if (!listing.finished) {
        context.listable = (LIST.narrower * slack) / scaled.scale;
        continue;
      }
      run.count("lists");
      const floor = slack < gap ? scaled.toBound(scaled.totalOf(prices) - slack) : -Infinity;
      await searchListed(scaled, { coalitions: listing.found, prices, floor }, goal.narrowed((bound) => this.#tighten(bound)), slack < gap ? LIST_WORK.narrow : Infinity, context);
      if (this.#gapOf(prices) > slack) return;
    }
  }
}
