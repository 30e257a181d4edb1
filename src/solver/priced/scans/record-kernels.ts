// The host's side of the kernels for records. Each call copies the records into an arena, which costs little beside its work.
import * as layout from "../../../../assembly/layout.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import { type Filter, writeCuts } from "../../bounds/filter.js";
import { fillSubsetSums } from "../../bounds/prices.js";

export type Duals = Pick<Filter, "prices" | "cuts">;

/** The records of one size. */
export interface Tally {
  count: number;
  /** Of their slacks. */
  sum: number;
  least: number;
  most: number;
  /** Of their scores. */
  worst: number;
  best: number;
}

/** Writes a number for each size to a region of this thread's slot. */
export function writeBySize({ f64, slotPtr }: Arena, region: number, numbers: ArrayLike<number>): void {
  f64.set(numbers, (slotPtr + region) / 8);
}

/** Has `work` use the records, from DATA_PTR up to `end`, with room for twice as many after them. With `duals`, they have their slacks under those. */
function withRecords<T>(records: Float64Array, duals: Duals | undefined, work: (arena: Arena, end: number) => T): T {
  const arena = Arena.borrow(3 * records.byteLength);
  const { f64, i32, slotPtr } = arena;
  const end = DATA_PTR + records.byteLength;
  f64.set(records, DATA_PTR / 8);
  if (duals) {
    const { prices, cuts = [] } = duals;
    fillSubsetSums(f64, (slotPtr + layout.FILTER_PRICES) / 8, prices, layout.GROUP_BITS);
    i32[(slotPtr + layout.FILTER_CUT_COUNT) / 4] = cuts.length;
    writeCuts(arena, cuts, ({ price }) => price);
    tableKernels(arena).repriceRecords(slotPtr, DATA_PTR, end);
  }
  const result = work(arena, end);
  arena.recycle();
  return result;
}

/** A copy with the slacks under these prices. */
export function repriced(records: Float64Array, duals: Duals): Float64Array {
  return withRecords(records, duals, (arena) => arena.doubles(DATA_PTR, records.length).slice());
}

/** By size, up to `agents`. */
export function tallyBySize(records: Float64Array, agents: number, duals?: Duals): Tally[] {
  return withRecords(records, duals, (arena, end) => {
    const { f64, slotPtr } = arena;
    tableKernels(arena).tallyRecords(slotPtr, DATA_PTR, end);
    const tallies: Tally[] = [];
    for (let at = (slotPtr + layout.SIZE_TALLIES) / 8; tallies.length <= agents; at += layout.SIZE_BYTES / 8) {
      tallies.push({
        count: f64[at + layout.SIZE_COUNT / 8],
        sum: f64[at + layout.SIZE_SLACK / 8],
        least: f64[at + layout.SIZE_LEAST / 8],
        most: f64[at + layout.SIZE_MOST / 8],
        worst: f64[at + layout.SIZE_WORST / 8],
        best: f64[at + layout.SIZE_BEST / 8],
      });
    }
    return tallies;
  });
}

/** As columns of a pool, at most `most` records: those whose slack under the duals, less the base of their size and for each member, is least and below `bar`. */
export function chooseColumns(records: Float64Array, duals: Duals, { bases, bar, most }: { bases: readonly number[]; bar: number; most: number }): Uint32Array {
  return withRecords(records, duals, (arena, end) => {
    writeBySize(arena, layout.RECORDS_BY_SIZE, bases);
    const count = tableKernels(arena).chooseColumns(arena.slotPtr, DATA_PTR, end, bar, most, end, end + records.byteLength);
    return arena.u32.slice(end / 4, (end + count * layout.COLUMN_BYTES) / 4);
  });
}

export interface Order {
  /** By size. No record has less slack. */
  bases: readonly number[];
  perMember: boolean;
  /** By size. Only the records below are wanted. */
  limits?: readonly number[];
}

/** Has `take` use the records in about ascending order of their slack above the base. The array does not outlast the call. */
export function withSorted<T>(records: Float64Array, { bases, perMember, limits = bases.map(() => Infinity) }: Order, take: (sorted: Float64Array) => T): T {
  return withRecords(records, undefined, (arena, end) => {
    writeBySize(arena, layout.RECORDS_BY_SIZE, bases);
    writeBySize(arena, layout.FILTER_LIMITS, limits);
    return take(arena.f64.subarray(end / 8, (tableKernels(arena).sortRecords(arena.slotPtr, DATA_PTR, end, perMember, end, end + records.byteLength) >>> 0) / 8));
  });
}
