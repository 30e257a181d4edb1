// The pricer's rules of thumb. They decide how soon good prices are found, and never whether a bound holds.
import { NeedTable } from "../../need.js";
import { snapPrices } from "../../terms.js";
import { RECORD, SCORE, sizeAt } from "../scans/findings.js";
import { slacksUnder } from "../scans/forecast.js";
import type { Pass } from "./pass.js";

const COLUMNS_PER_ROUND = 768;
const DENSITY_SAMPLE = 256;
/** A correlation. */
const NOISY_AGREEMENT = 0.6;

/**
 * Prices from a sample fit its accidents too. Where those of two samples hardly agree on which agents are dear, the
 * differences between agents are mostly noise, and are shrunk to the part that they do agree on.
 */
export function denoise(prices: readonly number[], earlier: readonly number[]): number[] {
  const mean = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
  const [centre, earlierCentre] = [mean(prices), mean(earlier)];
  const [now, before] = [prices.map((price) => price - centre), earlier.map((price) => price - earlierCentre)];
  const agreement = mean(now.map((offset, agent) => offset * before[agent])) / Math.sqrt(mean(now.map((offset) => offset ** 2)) * mean(before.map((offset) => offset ** 2)));
  return agreement < NOISY_AGREEMENT ? snapPrices(now.map((offset) => centre + Math.max(0, agreement) * offset)) : [...prices];
}

/** Where the records lie that have the least slack for each member, counted from `limits`. Unless `all`, only those below. */
export function promising(records: Float64Array, prices: readonly number[], limits: readonly number[], all: boolean): number[] {
  const slacks = slacksUnder(records, prices);
  const chosen: number[] = [];
  for (let i = 0; i < slacks.length; i++) {
    const size = sizeAt(records, i * RECORD);
    slacks[i] = (slacks[i] - limits[size]) / size;
    if (all || slacks[i] < 0) chosen.push(i);
  }
  if (chosen.length <= COLUMNS_PER_ROUND) return chosen.map((i) => i * RECORD);
  const sample = Float64Array.from({ length: DENSITY_SAMPLE }, (_, i) => slacks[chosen[Math.floor((i * chosen.length) / DENSITY_SAMPLE)]]).sort();
  const most = sample[Math.floor((DENSITY_SAMPLE * COLUMNS_PER_ROUND) / chosen.length)];
  const best = chosen.filter((i) => slacks[i] <= most);
  const stride = Math.max(1, Math.floor(best.length / COLUMNS_PER_ROUND));
  return best.filter((_, i) => i % stride === 0).map((i) => i * RECORD);
}

/** The median size of the best score of each size, which penalties on most coalitions do not move. */
export function typicalScore(records: Float64Array): number {
  const best: number[] = [];
  for (let at = 0; at < records.length; at += RECORD) {
    const size = sizeAt(records, at);
    best[size] = Math.max(best[size] ?? -Infinity, records[at + SCORE]);
  }
  const sizes = best.filter((score) => score !== 0).map(Math.abs).sort((a, b) => a - b);
  return sizes[(sizes.length - 1) >> 1] ?? 1;
}

/**
 * The integer-partition bound as a row for the LP, where it makes up most of the way from the LP's value down to `floor`.
 * Without it the LP forms a fraction of one more coalition of the best size, and so never prices the agents left over.
 */
export function sizeCut({ agents, least, need, ledger }: Pass, floor: number): { weights: number[]; most: number } | undefined {
  if (!(need.whole > (ledger.total - floor) / 2 && Number.isFinite(need.whole))) return undefined;
  // The least slacks of a structure's sizes sum to at least the need, and its sizes sum to the number of agents.
  const slacks = least.map((slack) => Math.max(0, Math.min(slack, need.whole)));
  const steepest = Math.max(...slacks.slice(1).map((slack, i) => slack / (i + 1)));
  const weights = slacks.map((slack, size) => Math.max(0, size - slack / steepest));
  const most = Math.max(0, agents - need.whole / steepest);
  // Each weight in turn is raised as far as no partition passes the limit, or the LP would trade one size for another.
  for (let size = 1; size <= agents; size++) {
    const { entries } = new NeedTable(weights.map((weight, other) => (least[other] === Infinity ? Infinity : -weight)), { minCoalitions: 0, maxCoalitions: agents });
    let raised = agents;
    for (let count = 1; count * size <= agents; count++) raised = Math.min(raised, (most + entries[agents - count * size]) / count);
    weights[size] = Math.max(weights[size], raised);
  }
  return { weights, most };
}
