// Keeps the coalitions of least slack as a scan goes, and adds up the results of several threads or machines.
import type { Query, ScanResult, Survey } from "./query.js";
import { byteTables, copyRecord, RECORD, sizeAt, SLACK, sumAt } from "./records.js";

/** The median of so many slacks stands for that of a size. */
const SAMPLE = 31;
const sampled = new Float64Array(SAMPLE);
/** A size keeps records by the square root of its number of coalitions, but at least so many, and so large a part. */
const EVEN_KEEP = 64;
const RAREST_PART = 8;

export function keepsBySize({ limits, keep }: Pick<Query, "limits" | "keep">): number[] {
  const counts = [1];
  for (let size = 1; size < limits.length; size++) counts.push((counts[size - 1] * (limits.length - size)) / size);
  const most = Math.max(1, ...counts.filter((_, size) => limits[size] > -Infinity));
  const least = Math.max(Math.min(keep, EVEN_KEEP), keep / RAREST_PART);
  return counts.map((count) => Math.ceil(Math.max(least, keep * Math.sqrt(Math.min(1, count / most)))));
}

/** Keeps the records of least slack for each size, and lowers the limit of a size whenever it drops any. */
export class Collector {
  readonly limits: number[];
  readonly #held: Float64Array[];
  readonly #ends: Int32Array;
  readonly #keeps: number[];
  readonly #omitted: { sums: Float64Array; modulus: number } | undefined;
  #survey: Survey | undefined;

  constructor({ limits, keep, omit }: Pick<Query, "limits" | "keep" | "omit">) {
    this.#omitted = omit && { sums: byteTables(omit.keys), modulus: omit.modulus };
    this.limits = [...limits];
    this.#held = Array<Float64Array>(limits.length).fill(new Float64Array(0));
    this.#ends = new Int32Array(limits.length);
    this.#keeps = keepsBySize({ limits, keep });
  }

  /** Takes the records from index `at` up to `end`. Returns whether a limit fell. */
  add(records: Float64Array, at: number, end: number): boolean {
    let fell = false;
    for (; at < end; at += RECORD) {
      const size = sizeAt(records, at);
      if (records[at + SLACK] > this.limits[size]) continue;
      if (this.#omitted && Number.isInteger(sumAt(this.#omitted.sums, records, at) / this.#omitted.modulus)) continue;
      const to = this.#ends[size];
      if (to === this.#held[size].length) this.#grow(size);
      copyRecord(records, at, this.#held[size], to);
      this.#ends[size] = to + RECORD;
      if (to + RECORD < 2 * this.#keeps[size] * RECORD) continue;
      this.#halve(size);
      fell = true;
    }
    return fell;
  }

  addSurvey({ grained, worst }: Survey): void {
    this.#survey = { grained: grained && (this.#survey?.grained ?? true), worst: Math.min(worst, this.#survey?.worst ?? 0) };
  }

  /** Takes the result of another part of the game, under the same prices. */
  absorb({ records, reach, survey }: ScanResult): void {
    reach.forEach((limit, size) => (this.limits[size] = Math.min(this.limits[size], limit)));
    this.add(records, 0, records.length);
    if (survey) this.addSurvey(survey);
  }

  get result(): ScanResult {
    const records = new Float64Array(this.#ends.reduce((sum, end) => sum + end, 0));
    let to = 0;
    this.#held.forEach((held, size) => {
      for (let at = 0; at < this.#ends[size]; at += RECORD) {
        if (held[at + SLACK] > this.limits[size]) continue;
        copyRecord(held, at, records, to);
        to += RECORD;
      }
    });
    return { records: records.subarray(0, to), reach: [...this.limits], survey: this.#survey };
  }

  #grow(size: number): void {
    const held = this.#held[size];
    this.#held[size] = new Float64Array(Math.min(2 * this.#keeps[size] * RECORD, Math.max(4 * held.length, 32 * RECORD)));
    this.#held[size].set(held);
  }

  /** Cuts at the median of a sample. Ties with it stay while there is room: they are as good as any that is dropped. */
  #halve(size: number): void {
    const held = this.#held[size];
    const count = held.length / RECORD;
    const sample = sampled.subarray(0, count);
    for (let i = 0; i < sample.length; i++) sample[i] = held[Math.floor((i * count) / sample.length) * RECORD + SLACK];
    const limit = Math.min(this.limits[size], sample.sort()[sample.length >> 1]);
    let ties = this.#keeps[size];
    for (let at = 0; at < held.length; at += RECORD) if (held[at + SLACK] < limit) ties--;
    let to = 0;
    for (let at = 0; at < held.length; at += RECORD) {
      if (held[at + SLACK] > limit || (held[at + SLACK] === limit && ties-- <= 0)) continue;
      copyRecord(held, at, held, to);
      to += RECORD;
    }
    this.#ends[size] = to;
    this.limits[size] = limit;
  }
}

export function mergeResults(query: Query, parts: readonly ScanResult[]): ScanResult {
  if (parts.length === 1) return parts[0];
  const collector = new Collector(query);
  for (const part of parts) collector.absorb(part);
  return collector.result;
}
