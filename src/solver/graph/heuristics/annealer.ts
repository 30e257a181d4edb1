// The primal heuristic: batches of ever longer trials on all threads, with the best results kept to be crossed.
import { FRAGMENT_BYTES, NEIGHBOURS } from "../../../../assembly/graph/layout.js";
import { Chance } from "../../../numeric/chance.js";
import { groupsOf } from "../../../numeric/disjoint-sets.js";
import type { Arena } from "../../../wasm/arena.js";
import { runTask } from "../../../wasm/job.js";
import type { Run } from "../../run/run.js";
import type { ItemGraph } from "../model/item-graph.js";
import type { Structure } from "../model/parts.js";
import { borrowRegions, rowBytes, threadsWithin, wholeLines } from "../regions.js";
import { writeMatrix, writeNeighbours } from "./matrix.js";
import { type Scored, type Trial, type TrialOrder, trialTask } from "./trial.js";

const FIRST_SWEEPS = 24;
const GROWTH = 1.5;
/** Trials grow until they take about this many nanoseconds, or make this many sweeps. */
const MAX_TRIAL_WORK = 6e8;
const MAX_SWEEPS = 2e4;
const POPULATION = 6;
const GREED = 58;
/** A graph with this share of positive pairs starts with this many coalitions, and a sparser one with every item alone. */
const DENSE = { share: 0.15, coalitions: 24 };

export class Annealer {
  /** How many trials have reached the best score on their own. */
  confirmations = 0;
  /** Rough nanoseconds on each thread: so far, and when the best score was found. */
  work = 0;
  workAtBest = 0;
  readonly #arena: Arena;
  readonly #order: Omit<TrialOrder, "trials">;
  readonly #threads: number;
  readonly #chance = new Chance(1);
  #population: Scored[] = [];
  readonly #isDense: boolean;
  #sweeps = FIRST_SWEEPS;
  #trialWork = 0;
  #seed = 0;

  /** Call `release` at the end. */
  constructor(
    readonly graph: ItemGraph,
    readonly run: Run,
    readonly offer: (coalitions: Structure) => void,
  ) {
    const { items, agents, sizes, limits: { minSize, maxSize, count } } = graph;
    this.#isDense = graph.positivePairs().share > DENSE.share;
    const row = rowBytes(items);
    const scratchBytes = wholeLines(row * (6 + FRAGMENT_BYTES / 4 + items));
    this.#threads = threadsWithin(run.threads, scratchBytes);
    const { arena, at } = borrowRegions({ matrix: items * row, neighbours: 2 * NEIGHBOURS * items, sizes: row, scratch: this.#threads * scratchBytes });
    const { memory } = (this.#arena = arena);
    arena.i32.set(sizes, at.sizes / 4);
    this.#order = { memory, at, scratchBytes, items, minSize, maxSize, limited: minSize > 1 || maxSize < agents || count !== undefined, count: count ?? { least: Math.ceil(agents / maxSize), most: Math.floor(agents / minSize) } };
  }

  release(): void {
    this.#arena.recycle();
  }

  /** Runs one trial on each thread. */
  async improve(): Promise<void> {
    const { run } = this;
    if (this.#seed === 0) await this.#writeGraph();
    const threads = Math.min(this.#threads, run.threadsFor(2 * this.#trialWork));
    const trials = Array.from({ length: threads }, () => this.#nextTrial());
    const results = (await runTask(trialTask, { ...this.#order, trials }, { threads, stopped: () => run.stopped() })).flat();
    this.#trialWork = Math.max(0, ...results.map(({ work }) => work));
    this.work += this.#trialWork;
    for (const { alone, best } of results) this.#admit(alone.score, best);
    run.count("trials", results.length);
    if (this.#trialWork < MAX_TRIAL_WORK) this.#sweeps = Math.min(MAX_SWEEPS, Math.ceil(this.#sweeps * GROWTH));
  }

  async #writeGraph(): Promise<void> {
    const { memory: { buffer }, at, items } = this.#order;
    const matrix = new Float32Array(buffer, at.matrix);
    await writeMatrix(this.graph, matrix);
    await writeNeighbours(matrix, items, new Uint16Array(buffer, at.neighbours));
  }

  /** Where coalitions have a least size, annealing cannot change their number, so trials start with different numbers. */
  #nextTrial(): Trial {
    const { minSize, count: { least, most } } = this.#order;
    const random = (): number => this.#chance.fraction();
    const mate = this.#population.at(Math.floor(this.#population.length * random() ** 2))?.labels;
    const near = mate && random() < 0.7 ? groupsOf(mate).length + Math.floor(3 * random()) - 1 : Math.round(least * (most / least) ** random());
    const coalitions = Math.max(least, Math.min(most, minSize > 1 ? near : this.#isDense ? Math.max(DENSE.coalitions, 2 * least) : most));
    // The best coalition is of little use where it is always full.
    const greed = least > 1 && this.#seed % 2 === 0 ? 0 : GREED;
    return { seed: ++this.#seed, coalitions, sweeps: this.#sweeps, greed, mate };
  }

  #admit(alone: number, found: Scored): void {
    const groups = groupsOf(found.labels);
    if (found.score === -Infinity || !groups.every((items) => this.graph.permits(items))) return;
    this.offer(this.graph.agentsOf(groups));
    // Sums in f32 drift, so scores this close are the same.
    const same = (a: number, b: number): boolean => Math.abs(a - b) <= 2e-6 * Math.abs(a);
    const record = this.#population.at(0)?.score ?? -Infinity;
    if (found.score > record && !same(found.score, record)) [this.confirmations, this.workAtBest] = [0, this.work];
    if (same(alone, Math.max(record, found.score))) this.confirmations++;
    const others = this.#population.filter(({ score }) => !same(found.score, score));
    this.#population = [found, ...others].sort((a, b) => b.score - a.score).slice(0, POPULATION);
  }
}
