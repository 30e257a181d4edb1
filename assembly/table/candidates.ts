// The search's lists of candidates. An entry is the low 32 bits of a mask, with the candidate's pointer `offset` beyond it.
import {
  CANDIDATE_BYTES, CANDIDATE_DENSITIES, CANDIDATE_LEVEL, CANDIDATE_MASK, CANDIDATE_SCORE, CANDIDATE_SLACK, CANDIDATE_STEP, FILTER_LIMITS, HIT_BYTES, HIT_SCORE,
  HIT_SLACK, RECORDS_BY_SIZE, RECORDS_LEAST,
} from "../layout";
import { doubleAt, sizeOf } from "./filter";
import { rowStep, solveKnapsack, splitKnapsack, tableBytes } from "./knapsack";
import { maskAt } from "./records";

/**
 * Makes candidates and list entries of the sorted records from index `from` up to `to`, which are one level, and solves its
 * knapsacks. Levels are laid out last first, so that RECORDS_LEAST covers a level and all that follow it. A score of NaN
 * stands for an agent that stays unassigned, and size 0 holds the base and the least slack of those.
 */
export function layOutLevel(
  slot: usize, recordsPtr: usize, from: i32, to: i32, level: i32, candidatesPtr: usize, listPtr: usize, offset: usize, needPtr: usize, splitOffset: usize,
): void {
  const levelOffset = <usize>level * tableBytes;
  for (let i = <usize>from; i < <usize>to; i++) {
    const record = recordsPtr + i * HIT_BYTES, ptr = candidatesPtr + i * CANDIDATE_BYTES;
    const mask = inline.always(maskAt(record)), score = load<f64>(record, HIT_SCORE), slack = load<f64>(record, HIT_SLACK);
    const isCoalition = !isNaN(score);
    const size = isCoalition ? sizeOf(mask) : 0;
    v128.store(ptr, f64x2.div(f64x2(slack, slack - doubleAt(slot + RECORDS_BY_SIZE, size)), f64x2.splat(sizeOf(mask))), CANDIDATE_DENSITIES);
    store<u64>(ptr, mask, CANDIDATE_MASK);
    store<f64>(ptr, slack, CANDIDATE_SLACK);
    store<f64>(ptr, isCoalition ? score : 0, CANDIDATE_SCORE);
    store<usize>(ptr, levelOffset, CANDIDATE_LEVEL);
    store<usize>(ptr, isCoalition ? rowStep : 0, CANDIDATE_STEP);
    store<u32>(listPtr + (i << 2), <u32>mask);
    store<usize>(listPtr + (i << 2) + offset, ptr);
    if (slack < doubleAt(slot + RECORDS_LEAST, size)) store<f64>(slot + RECORDS_LEAST + (<usize>size << 3), slack);
  }
  // The excess densities are measured from the least slacks of the whole pass, so level 0 has to be too.
  const leastPtr = slot + (level == 0 ? RECORDS_BY_SIZE : RECORDS_LEAST);
  solveKnapsack(needPtr + levelOffset, leastPtr, load<f64>(leastPtr));
  splitKnapsack(needPtr + splitOffset + levelOffset, needPtr + levelOffset, slot + FILTER_LIMITS);
}

/** The rough nanoseconds that the last filter took. */
export let filterWork = 0;

/** Copies the candidates from `from` up to `end` that lie within `rest` and fit the room. Returns the new list's end. */
export function filter(from: usize, end: usize, to: usize, offset: usize, rest: u64, room: f64, needRowPtr: usize): usize {
  const taken = i32x4.splat(~(<i32>rest));
  const none = i32x4.splat(0);
  const restNeedPtr = needRowPtr + (<usize>sizeOf(rest) << 3);
  let looked = 0;
  for (let ptr = from; ptr < end; ptr += 64) {
    const first = i16x8.narrow_i32x4_s(i32x4.eq(v128.and(v128.load(ptr), taken), none), i32x4.eq(v128.and(v128.load(ptr, 16), taken), none));
    const second = i16x8.narrow_i32x4_s(i32x4.eq(v128.and(v128.load(ptr, 32), taken), none), i32x4.eq(v128.and(v128.load(ptr, 48), taken), none));
    for (let free = i8x16.bitmask(i8x16.narrow_i16x8_s(first, second)); free != 0; free &= free - 1) {
      const entry = ptr + (<usize>ctz(free) << 2);
      if (entry >= end) break;
      const candidate = load<usize>(entry + offset);
      const mask = load<u64>(candidate, CANDIDATE_MASK);
      const needed = load<f64>(restNeedPtr - load<usize>(candidate, CANDIDATE_STEP) - (<usize>sizeOf(mask & rest) << 3));
      store<u32>(to, <u32>mask);
      store<usize>(to + offset, candidate);
      to += <usize>(<i32>((mask & ~rest) == 0) & <i32>(load<f64>(candidate, CANDIDATE_SLACK) + needed < room)) << 2;
      looked++;
    }
  }
  filterWork = <i32>((end - from) >> 5) + 2 * looked;
  return to;
}

/** For each agent of `rest`, counts its candidates, and finds the least of each of their two densities. */
export function tally(list: usize, end: usize, offset: usize, rest: u64, countsPtr: usize, densitiesPtr: usize): void {
  for (let left = rest; left != 0; left &= left - 1) {
    store<i32>(countsPtr + (<usize>ctz(left) << 2), 0);
    v128.store(densitiesPtr + (<usize>ctz(left) << 4), f64x2.splat(Infinity));
  }
  for (let entry = list; entry < end; entry += 4) {
    const candidate = load<usize>(entry + offset);
    const densities = v128.load(candidate, CANDIDATE_DENSITIES);
    for (let left = load<u64>(candidate, CANDIDATE_MASK); left != 0; left &= left - 1) {
      const agent = <usize>ctz(left);
      store<i32>(countsPtr + (agent << 2), load<i32>(countsPtr + (agent << 2)) + 1);
      v128.store(densitiesPtr + (agent << 4), f64x2.pmin(v128.load(densitiesPtr + (agent << 4)), densities));
    }
  }
}
