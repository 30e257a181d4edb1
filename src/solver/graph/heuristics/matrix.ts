// A graph as the annealing sees it: weights in f32 within a modest range, and for each item a list of neighbours.
import { NEIGHBOURS } from "../../../../assembly/graph/layout.js";
import { breathe } from "../../../wasm/platform.js";
import type { ItemGraph } from "../model/item-graph.js";
import { rowBytes } from "../regions.js";

const ROWS_PER_BREATH = 64;
const SAMPLE = 500;
const STRIDE = 101;
/** A weight below this many typical ones, and below all that an item can gain, is as good as a ban. */
const PENALTY_RATIO = 1000;

/** The median magnitude of some weights that pass a test, taken from all over the graph. */
function typicalWeight({ weights }: ItemGraph, test: (weight: number) => boolean): number | undefined {
  const sample: number[] = [];
  for (let start = 0; start < STRIDE && sample.length < SAMPLE; start++) {
    for (let pair = start; pair < weights.length; pair += STRIDE) if (test(weights[pair])) sample.push(Math.abs(weights[pair]));
  }
  return Float64Array.from(sample).sort().at(sample.length >> 1);
}

/** Writes the matrix in a scale where a typical weight is about 1. */
export async function writeMatrix(graph: ItemGraph, matrix: Float32Array): Promise<void> {
  const { items, weights } = graph;
  const width = rowBytes(items) / 4;
  const typical = typicalWeight(graph, (weight) => weight > 0) ?? typicalWeight(graph, (weight) => weight < 0 && weight > -Infinity) ?? 1;
  const scale = 2 ** -Math.max(-1000, Math.round(Math.log2(typical)));
  const gain = Math.min(2 ** 40, scale * Math.max(...graph.positiveDegrees()));
  const penalty = -Math.ceil(Math.max(2 * gain, graph.limits.splittable ? 1 : PENALTY_RATIO));
  matrix.fill(0, 0, items * width);
  for (let i = 0, at = 0; i < items; i++) {
    for (let j = 0; j < i; j++, at++) {
      matrix[i * width + j] = matrix[j * width + i] = weights[at] === -Infinity ? 8 * penalty : Math.max(penalty, Math.min(gain, scale * weights[at]));
    }
    if (i % ROWS_PER_BREATH === 0) await breathe();
  }
}

/** Lists each item's neighbours in proportion to their positive weight. An item with none gets the least negative. */
export async function writeNeighbours(matrix: Float32Array, items: number, neighbours: Uint16Array): Promise<void> {
  const width = rowBytes(items) / 4;
  for (let item = 0; item < items; item++) {
    const row = matrix.subarray(item * width, item * width + items);
    let floor = 0;
    if (!row.some((weight) => weight > 0)) floor = row.toSorted()[Math.max(0, items - 1 - Math.min(NEIGHBOURS, items >> 1))] - 2 ** -10;
    const liking = (other: number): number => (other === item ? 0 : Math.max(0, row[other] - floor));
    let total = 0;
    for (let other = 0; other < items; other++) total += liking(other);
    for (let slot = 0, other = 0, sum = liking(0); slot < NEIGHBOURS; slot++) {
      while (sum < ((slot + 0.5) * total) / NEIGHBOURS && other < items - 1) sum += liking(++other);
      neighbours[item * NEIGHBOURS + slot] = other;
    }
    if (item % ROWS_PER_BREATH === 0) await breathe();
  }
}
