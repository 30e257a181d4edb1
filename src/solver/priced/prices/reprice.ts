// What the records of one scan say about the next, under other prices.
import { keepsBySize } from "../scans/collector.js";
import type { Query, ScanResult } from "../scans/query.js";
import { type Duals, repriced, type Tally, tallyBySize } from "../scans/record-kernels.js";
import type { Pass } from "./pass.js";

/** A size with fewer records than this says too little. */
const LEAST_RECORDS = 12;

/** How far the slacks of the same records have moved. There is no telling where their sums overflow. */
function meanShift(now: Tally, was: Tally): number {
  const shift = (now.sum - was.sum) / now.count;
  return Number.isFinite(shift) ? shift : 0;
}

/** The records as if they were a sample under other prices. Their reach is a guess, so they prove nothing. */
export function reprice({ records: earlier, reach, tallies, agents }: Pass, duals: Duals): ScanResult {
  const records = repriced(earlier, duals);
  return { records, reach: tallyBySize(records, agents).map((tally, size) => (tally.count === 0 ? Infinity : reach[size] + meanShift(tally, tallies[size]))) };
}

/**
 * Lowers a query's limits to where the earlier records lie under its prices, or with `grow`, to where as many as it
 * keeps would lie if they were spread evenly. A scan that has to find its limits as it goes looks into many more leaves.
 */
export function estimateLimits(query: Query, earlier: Pass | undefined, grow = false): Query {
  if (!earlier) return query;
  const tallies = tallyBySize(earlier.records, earlier.agents, query);
  const keeps = keepsBySize(query);
  const limits = query.limits.map((limit, size) => {
    const [{ count, least, most }, was] = [tallies[size], earlier.tallies[size]];
    // Records that tie say nothing of what lies beyond them.
    const spread = Math.min(most - least, was.most - was.least);
    if (count < LEAST_RECORDS || !(spread > 0)) return limit;
    // The record that moved furthest overstates the limit: as many coalitions lie below the old one, moved by the mean.
    const estimate = grow ? most + Math.max(0, (2 * keeps[size]) / count - 1) * spread : Math.min(most, was.most + meanShift(tallies[size], was));
    return Math.min(limit, estimate);
  });
  return { ...query, limits };
}
