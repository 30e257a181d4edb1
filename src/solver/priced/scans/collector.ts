// Keeps the coalitions of least slack as a scan goes, and adds up the results of several threads or machines.
import { FILTER_LIMITS, HIT_BYTES, MASK_BITS, RECORDS_BY_SIZE } from "../../../../assembly/layout.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import type { Query, ScanResult, Survey } from "./query.js";
import { writeBySize } from "./record-kernels.js";
import { byteTables, RECORD, sumAt } from "./records.js";

/** A size keeps records by the square root of its number of coalitions, but at least so many, and so large a part. */
const EVEN_KEEP = 64;
const RAREST_PART = 8;
/** Once a part of a size has been scanned, it keeps this many times that part of its records, and this part more. */
const AHEAD = { times: 1.25, part: 1 / 32 };
/** A record, and what thinning out needs beside it. */
const BYTES_PER_RECORD = HIT_BYTES + 8;

/** The number of coalitions of each size. */
export function countsBySize(agents: number): number[] {
  const counts = [1];
  for (let size = 1; size <= agents; size++) counts.push((counts[size - 1] * (agents + 1 - size)) / size);
  return counts;
}

export function keepsBySize({ limits, keep }: Pick<Query, "limits" | "keep">): number[] {
  const counts = countsBySize(limits.length - 1);
  const most = Math.max(1, ...counts.filter((_, size) => limits[size] > -Infinity));
  const least = Math.max(Math.min(keep, EVEN_KEEP), keep / RAREST_PART);
  return counts.map((count) => Math.ceil(Math.max(least, keep * Math.sqrt(Math.min(1, count / most)))));
}

/** Keeps the records of least slack for each size, and lowers the limit of a size whenever it drops any. Call `finish` at the end. */
export class Collector {
  readonly limits: number[];
  readonly #keeps: number[];
  readonly #omitted: { sums: Float64Array; modulus: number } | undefined;
  #arena = Arena.borrow(0);
  /** How many records of each size to keep for now. */
  #room: number[] = [];
  /** How many records there are, and at how many they are next thinned out. */
  #count = 0;
  #due = 0;
  #survey: Survey | undefined;

  constructor({ limits, keep, omit }: Pick<Query, "limits" | "keep" | "omit">) {
    this.#omitted = omit && { sums: byteTables(omit.keys), modulus: omit.modulus };
    this.limits = [...limits];
    this.#setRoom((this.#keeps = keepsBySize({ limits, keep })));
  }

  /** Takes the records from index `at` up to `end`. Returns whether the limits may have fallen. */
  add(records: Float64Array, at: number, end: number): boolean {
    const omitted = this.#omitted;
    if (!omitted) this.#append(records.subarray(at, end));
    for (; omitted && at < end; at += RECORD) {
      if (!Number.isInteger(sumAt(omitted.sums, records, at) / omitted.modulus)) this.#append(records.subarray(at, at + RECORD));
    }
    if (this.#count < this.#due) return false;
    this.#thinOut();
    return true;
  }

  /**
   * Lowers the limits to where they are likely to end, given the part of each size that has been scanned. The rest of the scan
   * then meets few records that it will drop. A wrong guess only leaves fewer records, within a shorter reach.
   */
  anticipate(scanned: readonly number[]): void {
    this.#setRoom(this.#keeps.map((keep, size) => Math.min(keep, Math.max(EVEN_KEEP, Math.ceil(keep * (AHEAD.times * scanned[size] + AHEAD.part))))));
    this.#thinOut();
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

  finish(): ScanResult {
    this.#room = this.#keeps;
    this.#thinOut();
    const records = this.#arena.doubles(DATA_PTR, this.#count * RECORD).slice();
    this.#arena.recycle();
    return { records, reach: this.limits, survey: this.#survey };
  }

  #setRoom(room: number[]): void {
    this.#room = room;
    this.#due = 2 * room.reduce((sum, keep, size) => (this.limits[size] > -Infinity ? sum + keep : sum), 0);
  }

  #append(records: Float64Array): void {
    const held = this.#count * RECORD;
    this.#count += records.length / RECORD;
    if (this.#count * BYTES_PER_RECORD > this.#arena.dataBytes) {
      const larger = Arena.borrow(Math.max(this.#count, Math.min(1.25 * this.#due, 8 * this.#count)) * BYTES_PER_RECORD);
      larger.f64.set(this.#arena.doubles(DATA_PTR, held), DATA_PTR / 8);
      this.#arena.recycle();
      this.#arena = larger;
    }
    this.#arena.f64.set(records, DATA_PTR / 8 + held);
  }

  #thinOut(): void {
    const arena = this.#arena;
    const { limits } = this;
    const end = DATA_PTR + this.#count * HIT_BYTES;
    writeBySize(arena, FILTER_LIMITS, limits);
    arena.doubles(arena.slotPtr + RECORDS_BY_SIZE, MASK_BITS + 1).fill(0).set(this.#room);
    this.#count = ((tableKernels(arena).thinOutRecords(arena.slotPtr, DATA_PTR, end, end) >>> 0) - DATA_PTR) / HIT_BYTES;
    arena.doubles(arena.slotPtr + FILTER_LIMITS, limits.length).forEach((limit, size) => (limits[size] = limit));
  }
}

export function mergeResults(query: Query, parts: readonly ScanResult[]): ScanResult {
  if (parts.length === 1) return parts[0];
  const collector = new Collector(query);
  for (const part of parts) collector.absorb(part);
  return collector.finish();
}
