// What the records of one scan say about the next, under other prices.
import type { Filter } from "../../bounds/filter.js";
import { coefficient } from "../../bounds/rounding-cuts.js";
import { keepsBySize } from "../scans/collector.js";
import type { Query, ScanResult } from "../scans/query.js";
import { byteTables, RECORD, SCORE, sizeAt, SLACK, sumAt } from "../scans/records.js";

export type Duals = Pick<Filter, "prices" | "cuts">;

/** A size with fewer records than this says too little. */
const LEAST_RECORDS = 12;

/** The slack of each record under these prices. */
export function slacksUnder(records: Float64Array, { prices, cuts = [] }: Duals): Float64Array {
  const tables = byteTables(prices);
  const slacks = new Float64Array(records.length / RECORD);
  for (let i = 0, at = 0; at < records.length; i++, at += RECORD) {
    slacks[i] = sumAt(tables, records, at) - records[at + SCORE];
  }
  for (const cut of cuts) {
    const weights = byteTables(cut.weights);
    for (let i = 0; i < slacks.length; i++) slacks[i] += cut.price * coefficient(cut, sumAt(weights, records, i * RECORD));
  }
  return slacks;
}

/** The records as if they were a sample under other prices. Their reach is a guess, so they prove nothing. */
export function reprice({ records: earlier, reach }: ScanResult, duals: Duals): ScanResult {
  const slacks = slacksUnder(earlier, duals);
  const records = earlier.slice();
  const shifts = reach.map(() => ({ sum: 0, count: 0 }));
  for (let i = 0, at = 0; i < slacks.length; i++, at += RECORD) {
    const shift = shifts[sizeAt(records, at)];
    shift.sum += slacks[i] - records[at + SLACK];
    shift.count++;
    records[at + SLACK] = slacks[i];
  }
  return { records, reach: shifts.map(({ sum, count }, size) => (count === 0 ? Infinity : reach[size] + sum / count)) };
}

/**
 * Lowers a query's limits to where the earlier records lie under its prices, or with `grow`, to where as many as it
 * keeps would lie if they were spread evenly. A scan that has to find its limits as it goes looks into many more leaves.
 */
export function estimateLimits(query: Query, earlier: ScanResult | undefined, grow = false): Query {
  if (!earlier) return query;
  const { records } = earlier;
  const slacks = slacksUnder(records, query);
  const sizes = query.limits.map(() => ({ count: 0, shift: 0, least: Infinity, most: -Infinity, wasLeast: Infinity, wasMost: -Infinity }));
  for (let i = 0; i < slacks.length; i++) {
    const size = sizes[sizeAt(records, i * RECORD)];
    size.count++;
    size.shift += slacks[i] - records[i * RECORD + SLACK];
    size.least = Math.min(size.least, slacks[i]);
    size.most = Math.max(size.most, slacks[i]);
    size.wasLeast = Math.min(size.wasLeast, records[i * RECORD + SLACK]);
    size.wasMost = Math.max(size.wasMost, records[i * RECORD + SLACK]);
  }
  const keeps = keepsBySize(query);
  const limits = query.limits.map((limit, i) => {
    const { count, shift, least, most, wasLeast, wasMost } = sizes[i];
    // Records that tie say nothing of what lies beyond them.
    const spread = Math.min(most - least, wasMost - wasLeast);
    if (count < LEAST_RECORDS || !(spread > 0)) return limit;
    // The record that moved furthest overstates the limit: as many coalitions lie below the old one, moved by the mean.
    return Math.min(limit, grow ? most + Math.max(0, (2 * keeps[i]) / count - 1) * spread : Math.min(most, wasMost + shift / count));
  });
  return { ...query, limits };
}
