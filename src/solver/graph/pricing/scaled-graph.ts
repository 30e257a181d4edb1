// A graph in whole numbers, in a workspace. Weights are rounded up, so whatever is proven of these numbers holds for the graph.
import { CONFLICT, MAX_PRICES, MAX_WEIGHT } from "../../../../assembly/graph/layout.js";
import { addUp } from "../../../numeric/sum.js";
import { ItemGraph } from "../model/item-graph.js";
import { bestBetween, bestSums, SUM_ROUNDING } from "../model/shares.js";
import { rowBytes } from "../regions.js";
import { type Prices, totalOf } from "./master.js";
import type { WorkspaceRef } from "./workspace.js";

/** What a conflict weighs in the local search. A larger number would cost its sums their precision. */
const SOFT_CONFLICT = -(2 ** 28);
/** Where the limits bind, prices can be far larger than the weights, and get this many times the room. */
const PRICE_ROOM = 8;
/** Covers the rounding of a sum over all pairs. */
const ROUNDED_UP = 1 + 2 ** -20;

export class ScaledGraph {
  /** The length of a row. */
  readonly width: number;
  readonly matrix: Int32Array;

  /** `scale` is how many whole numbers make a unit. */
  private constructor(
    readonly graph: ItemGraph,
    readonly ref: WorkspaceRef,
    readonly scale: number,
  ) {
    this.width = rowBytes(ref.items) / 4;
    this.matrix = new Int32Array(ref.memory.buffer, ref.at.matrix, ref.items * this.width);
  }

  /** Writes a graph over the one before. A pair that no structure above `cutoff` can hold becomes a conflict. */
  static write(workspace: WorkspaceRef, graph: ItemGraph, cutoff: number): ScaledGraph {
    const { items, weights, limits } = graph;
    const positive = graph.positivePairs().sum * ROUNDED_UP;
    const deficit = addUp(addUp(positive, graph.inside), -cutoff);
    let negative = 0;
    for (let pair = 0; pair < weights.length; pair++) if (weights[pair] < 0 && weights[pair] > -deficit) negative -= weights[pair] * ROUNDED_UP;
    const magnitude = Math.max(positive, Math.min(deficit, negative)) * (limits.minSize === 1 && !limits.count ? 1 : PRICE_ROOM);
    // Rounding up adds less than 1 to each pair. A scale that is a whole number, or a power of two, multiplies exactly.
    const most = (MAX_WEIGHT - weights.length) / (magnitude || 1);
    const scale = limits.whole && most >= 1 ? Math.floor(most) : 2 ** Math.min(1000, Math.floor(Math.log2(most) - SUM_ROUNDING));
    const scaled = new ScaledGraph(graph, { ...workspace, items }, scale);
    scaled.#writeWeights(deficit);
    if (workspace.bySize) scaled.#writeHalves();
    return scaled;
  }

  #writeWeights(deficit: number): void {
    const { graph: { items, weights, sizes }, ref: { memory, at }, matrix, width, scale } = this;
    const floats = new Float32Array(memory.buffer, at.floats, matrix.length).fill(0);
    matrix.fill(CONFLICT);
    for (let i = 0, pair = 0; i < items; i++) {
      for (let j = 0; j < i; j++, pair++) {
        const weight = weights[pair];
        const whole = weight <= -deficit ? CONFLICT : Math.ceil(weight * scale) || Number(weight > 0);
        matrix[i * width + j] = matrix[j * width + i] = whole;
        floats[i * width + j] = floats[j * width + i] = Math.max(whole, SOFT_CONFLICT);
      }
    }
    new Int32Array(memory.buffer, at.sizes, width).fill(1).set(sizes);
  }

  #writeHalves(): void {
    const { ref: { memory, at, minSize, maxSize }, width } = this;
    const halves = new Int32Array(memory.buffer, at.halves, maxSize * width).fill(0);
    this.graph.sizes.forEach((size, item) => {
      const sums = this.bestSums(item, maxSize - size);
      for (let chosen = 0; chosen < maxSize; chosen++) {
        halves[chosen * width + item] = Math.max(-4 * MAX_WEIGHT, Math.ceil(bestBetween(sums, minSize - chosen - size, maxSize - chosen - size) / 2));
      }
    });
  }

  /** The first few items alone, where a coalition may be of any size up to the largest. It shares this one's memory. */
  prefix(items: number): ScaledGraph {
    const { members, weights, limits } = this.graph;
    const graph = new ItemGraph(members.slice(0, items), weights.subarray(0, (items * (items - 1)) / 2), { ...limits, minSize: 1, count: undefined });
    return new ScaledGraph(graph, { ...this.ref, minSize: 1, bySize: false }, this.scale);
  }

  /** For each number of other agents up to `most`, the most weight that the item can have to them. */
  bestSums(item: number, most: number): Float64Array {
    const row = this.matrix.subarray(item * this.width);
    return bestSums((other) => (row[other] === CONFLICT ? -Infinity : row[other]), item, this.graph.sizes, most);
  }

  /** Prices in units as whole numbers, shrunk if they are too large. Any prices are valid. */
  toWhole({ items, charge }: Prices): Prices {
    const magnitude = items.reduce((sum, price) => sum + Math.abs(price), Math.abs(charge));
    const scale = Math.min(this.scale, (MAX_PRICES / 1.25 - items.length) / magnitude);
    return { items: items.map((price) => Math.round(price * scale) || 0), charge: Math.round(charge * scale) || 0 };
  }

  totalOf(prices: Prices): number {
    return totalOf(prices, this.graph.limits.count);
  }

  /** The bound, in units, that a bound in whole numbers gives. */
  toBound(whole: number): number {
    const { inside, limits } = this.graph;
    return addUp(inside, limits.whole ? Math.floor(whole / this.scale) : whole / this.scale);
  }

  /** A bound in whole numbers that is at most this leaves no structure above the cutoff. */
  targetFor(cutoff: number): number {
    const { inside, limits } = this.graph;
    const between = -addUp(inside, -cutoff);
    return limits.whole && this.scale >= 1 ? (Math.floor(between) + 1) * this.scale - 1 : Math.floor(between * this.scale);
  }
}

/** Whole prices with `amount` more in all, or as much as the kernels have room for. Looser prices are quicker to prove. */
export function pad({ items, charge }: Prices, amount: number): Prices {
  const mean = items.reduce((sum, price) => sum + Math.abs(price), 0) / items.length || 1;
  const weights = items.map((price) => Math.abs(price) + mean);
  const each = Math.min(amount, MAX_PRICES / 5) / weights.reduce((sum, weight) => sum + weight);
  return { items: items.map((price, item) => price + Math.floor(each * weights[item])), charge };
}
