// What a scan is asked, what it finds, and how the findings of several threads or machines add up.
import * as layout from "../../../../assembly/layout.js";
import { countBits, membersOf } from "../../../game/agents.js";
import type { Terms } from "../../terms.js";

/** A record is four numbers in a Float64Array: the low and high 32 bits of a mask, its score and its slack. */
export const RECORD = layout.HIT_BYTES / 8;
export const LOW = layout.HIT_LOW / 8;
export const HIGH = layout.HIT_HIGH / 8;
export const SCORE = layout.HIT_SCORE / 8;
export const SLACK = layout.HIT_SLACK / 8;

export interface Query extends Terms {
  /** About how many coalitions of the commonest size to return: those with the least slack. Rarer sizes get fewer. */
  keep: number;
  /** Asks for a survey, with this as the grain to check. */
  grain?: number;
}

export interface Survey {
  /** Whether every score is a multiple of the query's grain. */
  grained: boolean;
  /** No finite score is below this, and it is at most 0. */
  worst: number;
}

export interface Findings {
  records: Float64Array;
  /** By size: each permitted coalition that was scanned, and whose slack is below this, is among the records. */
  reach: number[];
  survey?: Survey;
}

export function sizeAt(records: Float64Array, at: number): number {
  return countBits(records[at + LOW] | 0) + countBits(records[at + HIGH] | 0);
}

export function membersOfWords(low: number, high: number): number[] {
  return [...membersOf(low), ...membersOf(high).map((agent) => agent + 32)];
}

const SAMPLE = 31;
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
  #survey: Survey | undefined;

  constructor({ limits, keep }: Pick<Query, "limits" | "keep">) {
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

  /** Takes the findings of another part of the game, under the same prices. */
  absorb({ records, reach, survey }: Findings): void {
    reach.forEach((limit, size) => (this.limits[size] = Math.min(this.limits[size], limit)));
    this.add(records, 0, records.length);
    if (survey) this.addSurvey(survey);
  }

  get findings(): Findings {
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
    const sample = new Float64Array(Math.min(count, SAMPLE));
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

function copyRecord(from: Float64Array, at: number, to: Float64Array, index: number): void {
  to[index + LOW] = from[at + LOW];
  to[index + HIGH] = from[at + HIGH];
  to[index + SCORE] = from[at + SCORE];
  to[index + SLACK] = from[at + SLACK];
}

/** The indices of `keys`, which are 0 or more, in ascending order of their leading 26 bits or more. */
export function ascending(keys: Float64Array): Uint32Array {
  // The index rides in the low bits of its key, so that the engine's own numeric sort does the work.
  const indexMask = 2 ** Math.ceil(Math.log2(keys.length + 1)) - 1;
  const packed = new Float64Array(keys.length);
  const words = new Uint32Array(packed.buffer);
  for (let i = 0; i < keys.length; i++) {
    packed[i] = Math.abs(keys[i]);
    words[2 * i] = (words[2 * i] & ~indexMask) | i;
  }
  new BigUint64Array(packed.buffer).sort();
  const order = new Uint32Array(keys.length);
  for (let i = 0; i < order.length; i++) order[i] = words[2 * i] & indexMask;
  return order;
}
