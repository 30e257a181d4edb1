// The triangle relaxation: a variable for each pair, and for any three items, two pairs together bring the third along.
// It is often exact where coalitions are large, which is where pricing is hardest, and it bounds graphs too large to price.
import * as layout from "../../../../assembly/graph/layout.js";
import { DisjointSets } from "../../../numeric/disjoint-sets.js";
import { addUp } from "../../../numeric/sum.js";
import type { Arena } from "../../../wasm/arena.js";
import { breathe } from "../../../wasm/platform.js";
import { graphKernels } from "../kernels.js";
import { type ItemGraph, type Labels, pairIndex } from "../model/item-graph.js";
import { borrowRegions, rowBytes } from "../regions.js";

const { PAIR_BYTES, TRIANGLE_BYTES } = layout;

const MAX_ITEMS = 2000;
const MAX_TRIANGLES = 2 ** 21;
const TRIANGLES_PER_PAIR = 24;
/** The positive weights are scaled to sum to about this, so that sums of whole numbers stay exact. */
const TOTAL = 2 ** 40;
/** What a pair gains or loses by a decision, which outweighs all else. */
const REWARD = 4 * TOTAL;
const MAX_EXACT = 2 ** 52;
const SWEEP_BYTES = 2 ** 16 * TRIANGLE_BYTES;
/** A round adds at most so many rows for each pair of items, and then makes so many proximal steps of so many sweeps. */
const NEW_ROWS = 8;
const STEPS = 5;
const SWEEPS = 2;
/** A step can move a pair this far. Its weight counts as at least and at most these multiples of the mean. */
const STEP = 2;
const LIGHTEST = 0.1;
const HEAVIEST = 30;
const FRACTIONAL = 0.01;
const LEAST_VIOLATION = 1e-4;

/** A pair, by its index, that a branch has decided. */
export interface Decision {
  pair: number;
  together: boolean;
}

function regionsFor({ items, weights }: ItemGraph): Record<"pairs" | "reduced" | "square" | "rows" | "spare", number> {
  const rows = TRIANGLE_BYTES * Math.min(MAX_TRIANGLES, TRIANGLES_PER_PAIR * weights.length);
  return { pairs: weights.length * PAIR_BYTES, reduced: 8 * weights.length, square: items * rowBytes(items), rows, spare: rows };
}

export class TriangleRelaxation {
  /** The weight that the pairs' levels collect, which tends to the value of the relaxation. */
  estimate = Infinity;
  readonly #arena: Arena;
  readonly #at: ReturnType<typeof regionsFor>;
  readonly #capacity: number;
  readonly #scale: number;
  /** By apex, how many rows it has. */
  readonly #counts: Int32Array;
  #end: number;
  /** The last bound, scaled. The reduced weights belong to it. */
  #bound = Infinity;
  #decisions: readonly Decision[] = [];

  static fits(graph: ItemGraph, maxMemory = Infinity): boolean {
    return graph.items <= MAX_ITEMS && Object.values(regionsFor(graph)).reduce((sum, bytes) => sum + bytes) <= maxMemory / 2;
  }

  /** Call `release` at the end. */
  constructor(readonly graph: ItemGraph) {
    const { items, weights } = graph;
    const regions = regionsFor(graph);
    const { arena, at } = borrowRegions(regions);
    this.#capacity = regions.rows;
    [this.#arena, this.#at, this.#end] = [arena, at, at.rows];
    this.#counts = new Int32Array(items);
    arena.u32.fill(0, at.square / 4, (at.square + items * rowBytes(items)) / 4);
    const positive = graph.positivePairs();
    const scale = (this.#scale = 2 ** Math.min(1000, Math.floor(Math.log2(TOTAL / (positive.sum || 1)))));
    const mean = scale * positive.mean || 1;
    const { f64 } = arena;
    for (let index = 0, pair = at.pairs / 8; index < weights.length; index++, pair += PAIR_BYTES / 8) {
      const given = weights[index];
      const weight = given > 0 ? Math.ceil(given * scale) || 1 : Math.max(-2 * TOTAL, Math.ceil(given * scale));
      // A step in inverse proportion to the weight lets light pairs give way first.
      const step = STEP / (Math.min(Math.abs(weight), HEAVIEST * mean) + LIGHTEST * mean);
      f64[pair + layout.PAIR_WEIGHT / 8] = weight;
      f64[pair + layout.PAIR_STEP / 8] = step;
      f64[pair + layout.PAIR_CENTRE / 8] = weight > 0 ? 0.5 : 0;
      f64[pair + layout.PAIR_LEVEL / 8] = (weight > 0 ? 0.5 : 0) + step * weight;
    }
  }

  release(): void {
    this.#arena.recycle();
  }

  /** Adds the rows that are broken, makes a few proximal steps, and resolves with a bound on every structure. */
  async round(stopped: () => boolean): Promise<number> {
    const kernels = graphKernels(this.#arena);
    const at = this.#at;
    const pairs = this.graph.weights.length;
    await this.#separate(stopped);
    for (let step = 0; step < STEPS; step++) {
      kernels.recentrePairs(at.pairs, at.pairs + pairs * PAIR_BYTES);
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        for (let from = at.rows; from < this.#end && !stopped(); from += SWEEP_BYTES) {
          kernels.sweepTriangles(from, Math.min(this.#end, from + SWEEP_BYTES));
          await breathe();
        }
      }
    }
    const bound = kernels.reducePairs(at.pairs, pairs, at.rows, this.#end, at.reduced);
    this.#bound = bound < MAX_EXACT / 4 ? bound - this.#rewards : Infinity;
    return this.bound;
  }

  /** The last bound, in units. */
  get bound(): number {
    const { inside, limits } = this.graph;
    return addUp(inside, limits.whole ? Math.floor(this.#bound / this.#scale) : this.#bound / this.#scale);
  }

  /** Takes up these decisions in place of the last. The duals stay as a start, since any are valid. */
  decide(decisions: readonly Decision[]): void {
    const { f64 } = this.#arena;
    const apply = (sign: number) => ({ pair, together }: Decision): void => {
      const ptr = this.#at.pairs + pair * PAIR_BYTES;
      const change = together ? sign * REWARD : -sign * REWARD;
      f64[(ptr + layout.PAIR_WEIGHT) / 8] += change;
      f64[(ptr + layout.PAIR_LEVEL) / 8] += change * f64[(ptr + layout.PAIR_STEP) / 8];
    };
    this.#decisions.forEach(apply(-1));
    (this.#decisions = decisions).forEach(apply(1));
  }

  get #rewards(): number {
    return REWARD * this.#decisions.filter(({ together }) => together).length;
  }

  #levelOf(pair: number): number {
    return Math.max(0, Math.min(1, this.#arena.f64[(this.#at.pairs + pair * PAIR_BYTES + layout.PAIR_LEVEL) / 8]));
  }

  /** The undecided pair with the most weight at stake, or undefined if none is fractional. */
  mostFractional(): number | undefined {
    const { items, weights } = this.graph;
    const stakes = new Float64Array(items);
    const doubt = (pair: number): number => Math.max(0, Math.min(this.#levelOf(pair), 1 - this.#levelOf(pair)) - FRACTIONAL);
    for (let i = 0, pair = 0; i < items; i++) {
      for (let j = 0; j < i; j++, pair++) {
        const stake = doubt(pair) && doubt(pair) * Math.abs(weights[pair]);
        stakes[i] += stake;
        stakes[j] += stake;
      }
    }
    let [chosen, most]: [number | undefined, number] = [undefined, 0];
    for (let i = 0, pair = 0; i < items; i++) {
      for (let j = 0; j < i; j++, pair++) {
        const score = doubt(pair) * stakes[i] * stakes[j];
        if (score > most) [chosen, most] = [pair, score];
      }
    }
    return this.#decisions.some(({ pair }) => pair === chosen) ? undefined : chosen;
  }

  /** A structure near the levels: each item in turn joins the first leader that it is mostly with, or leads a new coalition. */
  rounded(): Labels {
    const leaders: number[] = [];
    return Int32Array.from(this.graph.members, (_, item) => {
      const label = leaders.findIndex((leader) => this.#levelOf(pairIndex(item, leader)) > 0.5);
      return label >= 0 ? label : leaders.push(item) - 1;
    });
  }

  async #separate(stopped: () => boolean): Promise<void> {
    const kernels = graphKernels(this.#arena);
    const at = this.#at;
    const { items, inside } = this.graph;
    const stride = rowBytes(items);
    this.estimate = inside + (kernels.squarePairs(at.pairs, items, at.square, stride) - this.#rewards) / this.#scale;
    kernels.startSeparation(at.rows, this.#end, at.spare, at.spare + this.#capacity - TRIANGLE_BYTES);
    let end = at.spare;
    for (let apex = 0; apex < items; apex++) {
      const start = end;
      end = kernels.separateTriangles(at.pairs, items, at.square, stride, apex, this.#counts[apex], LEAST_VIOLATION, stopped() ? 0 : NEW_ROWS * items) >>> 0;
      this.#counts[apex] = (end - start) / TRIANGLE_BYTES;
      const pause = breathe();
      if (pause) await pause;
    }
    [at.rows, at.spare, this.#end] = [at.spare, at.rows, end];
  }

  /**
   * Deciding a pair against the sign of its reduced weight costs the last bound that much. Returns the graph with every
   * pair decided for which that is too much, or undefined if that merges fewer than `least` items.
   */
  reduce(cutoff: number, least: number): ItemGraph | undefined {
    const { graph } = this;
    const needed = -addUp(graph.inside, -cutoff);
    const spare = this.#bound - (graph.limits.whole ? Math.ceil((Math.floor(needed) + 1) * this.#scale) : Math.floor(needed * this.#scale) + 1);
    const reduced = this.#arena.doubles(this.#at.reduced, graph.weights.length);
    const sets = new DisjointSets(graph.items);
    for (let i = 0, at = 0; i < graph.items; i++) for (let j = 0; j < i; j++, at++) if (reduced[at] > spare) sets.merge(i, j);
    const labels = sets.labels();
    if (graph.items - 1 - Math.max(...labels) < least) return undefined;
    const merged = graph.contract(labels);
    for (let i = 0, at = 0; i < graph.items; i++) {
      for (let j = 0; j < i; j++, at++) if (reduced[at] < -spare && labels[i] !== labels[j]) merged.weights[pairIndex(labels[i], labels[j])] = -Infinity;
    }
    return merged;
  }
}
