// The exact pricing search on all threads, in instalments. It proves prices, raising them where it has to, or under
// proven prices lists every coalition of little slack.
import { MAX_PRICES } from "../../../../assembly/graph/layout.js";
import { runTask } from "../../../wasm/job.js";
import type { Run } from "../../run/run.js";
import { readStreams } from "../regions.js";
import type { Prices } from "./master.js";
import type { ScaledGraph } from "./scaled-graph.js";
import { type ExactOrder, exactTask, type Method, type Subproblem } from "./subproblems.js";

/** A subproblem is split no further than this. */
const MAX_DECIDED = 24;
/** In rough nanoseconds. An instalment loses the subproblems that it ends in, so each is a good part of all before it. */
const FIRST_INSTALMENT = 3e5;
const LONG_INSTALMENT = 3e8;

/**
 * What to search for, and where to give up: at a total raise of prices, or at a number of items in the coalitions found.
 * With `connected`, a list may leave out the coalitions that positive weights do not connect.
 */
export type Ask = { raise: number } | { slack: number; found: number; connected: boolean };

export class ExactSearch {
  /** Whole numbers. Once the search is finished, no coalition scores more than its price. */
  readonly prices: Prices;
  /** Rough nanoseconds on each thread so far. */
  work = 0;
  #pending: Subproblem[];
  readonly #streams: Uint16Array[] = [];
  #raised = 0;
  #held = 0;

  constructor(
    readonly scaled: ScaledGraph,
    prices: Prices,
    readonly method: Method,
    readonly ask: Ask,
    readonly run: Run,
  ) {
    this.prices = { items: prices.items.slice(), charge: prices.charge };
    this.#pending = Array.from(prices.items, (_, head) => ({ head, decided: [] }));
  }

  get finished(): boolean {
    return this.#pending.length === 0 && this.#raised < Infinity;
  }

  /** Whether it is finished, or given up. */
  get ended(): boolean {
    return this.#pending.length === 0 || this.#raised === Infinity || ("raise" in this.ask ? this.#raised > this.ask.raise : this.#held > this.ask.found);
  }

  /** The coalitions that gained, or that are listed. One may come twice. */
  get found(): Iterable<Uint16Array> {
    return readStreams(this.#streams);
  }

  /** Works for one instalment, or for about `work` on each thread. Resolves with the work that it did. */
  async advance(work = Math.max(FIRST_INSTALMENT, Math.min(2 * this.work, LONG_INSTALMENT), this.work / 16)): Promise<number> {
    const { scaled: { ref }, prices, method, ask, run } = this;
    const threads = Math.min(ref.threads, run.threadsFor(work));
    if (threads > 1) this.#splitLast(4 * threads);
    const subproblems = this.#pending;
    const list = "slack" in ask ? { slack: ask.slack, connected: ask.connected } : undefined;
    const most = "slack" in ask ? { work, raise: 0, found: (ask.found - this.#held) / threads } : { work, raise: ask.raise - this.#raised, found: Infinity };
    const order: ExactOrder = { ref, prices, subproblems, method, list, most };
    const outputs = await runTask(exactTask, order, { threads, stopped: () => run.stopped() });

    // Only what a thread reports as finished leaves the queue.
    const finished = new Set(outputs.flatMap((output) => output.finished));
    const left = new Set(outputs.map((output) => output.left));
    this.#pending = subproblems.flatMap((subproblem, index) => (finished.has(index) ? [] : left.has(index) ? halve(subproblem) : [subproblem]));
    for (const output of outputs) {
      output.prices.forEach((price, item) => {
        this.#raised += price > 2 * MAX_PRICES ? Infinity : Math.max(0, price - prices.items[item]);
        prices.items[item] = Math.max(price, prices.items[item]);
      });
      for (const stream of output.found) {
        this.#streams.push(stream);
        this.#held += stream.length;
      }
    }
    const done = Math.max(...outputs.map((output) => output.work));
    this.work += done;
    return done;
  }

  /** The last heads take longest, and threads end together only if those are in pieces. */
  #splitLast(count: number): void {
    const last = this.#pending.splice(-count).flatMap((subproblem) => (subproblem.decided.length < 2 ? halve(subproblem) : [subproblem]));
    this.#pending.push(...last);
  }
}

function halve(subproblem: Subproblem): Subproblem[] {
  const { head, decided } = subproblem;
  return decided.length >= Math.min(head, MAX_DECIDED) ? [subproblem] : [true, false].map((chosen) => ({ head, decided: [...decided, chosen] }));
}
