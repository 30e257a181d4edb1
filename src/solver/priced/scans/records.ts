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

export function copyRecord(from: Float64Array, at: number, to: Float64Array, index: number): void {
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
