// The coalitions that a scan returns, packed in one array.
import * as layout from "../../../../assembly/layout.js";
import { countBits, membersOf } from "../../../game/agents.js";
import { fillSubsetSums } from "../../bounds/prices.js";

/** A record is four numbers in a Float64Array: the low and high 32 bits of a mask, its score and its slack. */
export const RECORD = layout.HIT_BYTES / 8;
export const LOW = layout.HIT_LOW / 8;
export const HIGH = layout.HIT_HIGH / 8;
export const SCORE = layout.HIT_SCORE / 8;
export const SLACK = layout.HIT_SLACK / 8;

export function sizeAt(records: Float64Array, at: number): number {
  return countBits(records[at + LOW] | 0) + countBits(records[at + HIGH] | 0);
}

export function membersOfWords(low: number, high: number): number[] {
  return [...membersOf(low), ...membersOf(high).map((agent) => agent + 32)];
}

/** For each byte of a mask, the sum of each of the 256 subsets of its agents' numbers. */
export function byteTables(numbers: readonly number[]): Float64Array {
  const tables = new Float64Array(8 * 256);
  fillSubsetSums(tables, 0, numbers, 8);
  return tables;
}

/** The sum for a 32-bit word, from the tables that start at index `at`. */
export function sumOfWord(tables: Float64Array, at: number, word: number): number {
  return tables[at + (word & 255)] + tables[at + 256 + ((word >>> 8) & 255)] + tables[at + 512 + ((word >>> 16) & 255)] + tables[at + 768 + (word >>> 24)];
}

/** The sum over the members of a record, from `byteTables`. */
export function sumAt(tables: Float64Array, records: Float64Array, at: number): number {
  return sumOfWord(tables, 0, records[at + LOW] | 0) + sumOfWord(tables, 4 * 256, records[at + HIGH] | 0);
}
