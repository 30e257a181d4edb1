// Rules of thumb for the master LP. They decide how soon good prices are found, and never whether a bound holds.
import { snapPrices } from "../../bounds/prices.js";
import { RECORD, SCORE, sizeAt } from "../scans/records.js";
import { type Duals, slacksUnder } from "./reprice.js";

const COLUMNS_PER_ROUND = 256;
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
export function promising(records: Float64Array, duals: Duals, limits: readonly number[], all: boolean): number[] {
  const slacks = slacksUnder(records, duals);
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
