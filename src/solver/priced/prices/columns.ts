// Rules of thumb for the master LP. They decide how soon good prices are found, and never whether a bound holds.
import { snapPrices } from "../../bounds/prices.js";
import type { Tally } from "../scans/record-kernels.js";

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

/** The median size of the best score of each size, which penalties on most coalitions do not move. */
export function typicalScore(tallies: readonly Tally[]): number {
  const sizes = tallies.filter(({ count, best }) => count > 0 && best !== 0).map(({ best }) => Math.abs(best)).sort((a, b) => a - b);
  return sizes[(sizes.length - 1) >> 1] ?? 1;
}
