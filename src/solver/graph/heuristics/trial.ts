// One trial of the heuristic, on one thread: anneal a fresh structure, improve it by moving whole fragments of
// coalitions, and cross it with a good structure from an earlier trial.
import { NEIGHBOURS } from "../../../../assembly/graph/layout.js";
import { Chance } from "../../../numeric/chance.js";
import { DisjointSets } from "../../../numeric/disjoint-sets.js";
import type { Task, TaskContext } from "../../../wasm/task.js";
import { type GraphKernels, graphKernels } from "../kernels.js";
import { type Labels, renumber } from "../model/item-graph.js";
import type { CountRow } from "../pricing/master.js";
import { rowBytes } from "../regions.js";

export interface Trial {
  seed: number;
  /** The number of coalitions to start with. */
  coalitions: number;
  /** The length of the first annealing, in tries for each item. */
  sweeps: number;
  /** Of every NEIGHBOURS tries, how many go to the best coalition. */
  greed: number;
  mate: Labels | undefined;
}

export interface TrialOrder {
  memory: WebAssembly.Memory;
  at: Record<"matrix" | "neighbours" | "sizes" | "scratch", number>;
  scratchBytes: number;
  items: number;
  minSize: number;
  maxSize: number;
  count: CountRow;
  /** Whether any of those limits can bind. */
  limited: boolean;
  trials: Trial[];
}

export interface Scored {
  labels: Labels;
  /** In the heuristic's own scale, and -Infinity if it breaks a limit. */
  score: number;
}

/** The structure before the crossing, the best of all, and the work in rough nanoseconds. */
export interface TrialResult {
  alone: Scored;
  best: Scored;
  work: number;
}

/** The part of the tries that are taken at a loss: at the start of a fresh annealing, of a repeated one, and at the end. */
const HOT = 0.25;
const WARM = 0.04;
const COLD = 0.002;
/** Above 1, the schedule stays longer where it is hot, which is where coalitions take shape. */
const LINGER = 1.6;
const FRAGMENT_ROUNDS = 4;
/** The rounds after the first annealing are each this many times shorter. */
const SHORTER = 16;
const MIN_TRIES = 200;
const MAX_TRIES = 2000;

class Annealing {
  readonly #kernels: GraphKernels;
  readonly #rows: Record<"labels" | "fragments" | "order", Int32Array>;
  readonly #sizes: Int32Array;
  readonly #neighbours: Uint16Array;
  readonly #chance: Chance;
  #going = true;

  constructor(
    readonly order: TrialOrder,
    readonly context: TaskContext,
    readonly trial: Trial,
  ) {
    const { seed } = trial;
    const { memory, at, items } = order;
    const scratch = at.scratch + context.index * order.scratchBytes;
    const row = (index: number): Int32Array => new Int32Array(memory.buffer, scratch + index * rowBytes(items), items);
    this.#kernels = graphKernels(context.open(memory));
    this.#kernels.describeAnnealing(items, rowBytes(items), at.matrix, at.neighbours, at.sizes, scratch, seed);
    this.#kernels.limitAnnealing(order.minSize, order.maxSize, order.count.least, order.count.most, order.limited);
    this.#rows = { labels: row(0), fragments: row(1), order: row(2) };
    this.#sizes = new Int32Array(memory.buffer, at.sizes, items);
    this.#neighbours = new Uint16Array(memory.buffer, at.neighbours, items * NEIGHBOURS);
    this.#chance = new Chance(seed);
  }

  async run(): Promise<TrialResult> {
    const { coalitions, sweeps, mate } = this.trial;
    const short = Math.ceil(sweeps / SHORTER);
    this.#start(this.#deal(coalitions));
    await this.#cool(this.#single(), sweeps, HOT);
    let best = this.#held();
    const improve = async (fragments: Labels, heat: number): Promise<void> => {
      await this.#cool(fragments, 2 * short, heat);
      await this.#cool(this.#single(), short, WARM * this.#chance.fraction());
      const found = this.#held();
      if (found.score >= best.score) best = found;
      else this.#start(best.labels);
    };
    for (let round = 0; round < FRAGMENT_ROUNDS && this.#going; round++) await improve(this.#refine(best.labels), HOT / 2);
    const alone = best;
    for (let round = 0; mate && round < FRAGMENT_ROUNDS && this.#going; round++) {
      // Items that both structures have together move as one.
      const shared = (round % 2 === 0 ? best.labels : this.#refine(best.labels)).map((label, item) => label * mate.length + mate[item]);
      if (round === 1) this.#start(mate);
      await improve(shared, round === 1 ? WARM : HOT / 2);
    }
    return { alone, best, work: this.#kernels.annealingWork() };
  }

  /** Deals the items out in random order, the large ones first, each to the smallest coalition. */
  #deal(coalitions: number): Labels {
    const sizes = this.#sizes;
    const labels = this.#single();
    if (coalitions >= labels.length) return labels;
    const keys = Array.from(sizes, (size) => size + this.#chance.fraction());
    const loads = Array<number>(coalitions).fill(0);
    for (const item of labels.toSorted((a, b) => keys[b] - keys[a])) loads[(labels[item] = loads.indexOf(Math.min(...loads)))] += sizes[item];
    return labels;
  }

  #single(): Labels {
    return new Int32Array(this.order.items).map((_, item) => item);
  }

  /** Cuts the coalitions into connected fragments, by joining each item a few times to a neighbour beside it. */
  #refine(labels: Labels): Labels {
    const sets = new DisjointSets(labels.length);
    const joinsEach = 0.4 + 1.6 * this.#chance.fraction() ** 2;
    labels.forEach((label, item) => {
      for (let left = joinsEach; left > this.#chance.fraction(); left--) {
        const other = this.#neighbours[item * NEIGHBOURS + this.#chance.below(NEIGHBOURS)];
        if (labels[other] === label) sets.merge(item, other);
      }
    });
    return sets.labels();
  }

  #start(labels: Labels): void {
    this.#rows.labels.set(labels);
    this.#kernels.startAnnealing(renumber(this.#rows.labels));
  }

  #held(): Scored {
    const labels = this.#rows.labels.slice();
    renumber(labels);
    return { labels, score: this.#kernels.annealingScore() };
  }

  /** The temperature follows the part of the tries that are taken at a loss, so that it needs no knowledge of the weights. */
  async #cool(fragments: Labels, sweeps: number, heat: number): Promise<void> {
    const count = renumber(fragments);
    this.#rows.fragments.set(fragments);
    this.#rows.order.set(this.#single().sort((a, b) => fragments[a] - fragments[b]));
    this.#kernels.regroupAnnealing(count);
    const tries = Math.max(MIN_TRIES, Math.min(MAX_TRIES, count));
    const steps = Math.ceil((sweeps * count) / tries);
    let temperature = Math.sqrt(heat / HOT);
    const rate = Math.max(0.03, Math.min(0.4, 6 / steps));
    for (let step = 0; step < steps && this.#going; step++) {
      const wanted = tries * heat * Math.min(1, COLD / heat) ** ((step / steps) ** LINGER);
      const losses = this.#kernels.anneal(tries, temperature, this.trial.greed);
      temperature *= Math.exp(rate * Math.max(-2, (wanted - losses) / Math.max(wanted, 1)));
      if (step % 8 === 7) this.#going = await this.context.proceed();
    }
    this.#kernels.anneal(Math.max(2, Math.min(NEIGHBOURS, sweeps >> 2)) * count, 0, this.trial.greed / 2);
  }
}

export const trialTask: Task<TrialOrder, TrialResult[]> = {
  name: "anneal",
  async run(order, context) {
    const results: TrialResult[] = [];
    for (let trial: Trial; (await context.proceed()) && (trial = order.trials[context.nextChunk()]); ) {
      results.push(await new Annealing(order, context, trial).run());
    }
    return results;
  },
};
