// The max-plus subset convolution at the heart of the DP:   out[S] = max over C within S of  score[C] + best[S \ C].
// The host splits it into pairs of blocks, and each SIMD lane works on one pair.
import {
  DP_ALIVE, DP_BESTS, DP_BESTS_IN, DP_BLOCK_BYTES, DP_OUT, DP_SCORES, DP_VALUES_IN, GROUP_BITS, GROUP_BYTES, FILTER_LIMITS,
  FILTER_PRICES, FILTER_RULED, FILTER_SIGN,
} from "../layout";
import { doubleAt, permitted, price, sizeOf } from "./filter";

/** Eight entries, the subsets of the three lowest agents, are combined in registers. */
const OCTET_BYTES: usize = 8 * 16;
/** The groups of 64 at a time, of all three arrays, stay in the first-level cache. */
const INNER_BYTES: usize = 64 * OCTET_BYTES;

function pair(firstPtr: usize, secondPtr: usize): v128 {
  return v128.load_lane<u64>(secondPtr, v128.load_zero<u64>(firstPtr), 1);
}

export function dpClear(slot: usize, bits: i32): void {
  for (let offset: usize = 0; offset < <usize>16 << max(bits, 3); offset += 16) v128.store(slot + offset, f64x2.splat(-Infinity), DP_OUT);
}

/**
 * Turns the two blocks of values, which start at these masks, into scores. A coalition that breaks a rule, or whose
 * slack is not below the limit, is forbidden. Returns a bit for each block in which any coalition survives.
 */
export function dpLoadScores(slot: usize, bits: i32, first0: i32, first1: i32): i32 {
  const count = 1 << bits;
  const valuesPtr = slot + DP_VALUES_IN;
  const sign = f64x2.splat(load<f64>(slot, FILTER_SIGN));
  if (load<u64>(slot, FILTER_RULED) != 0) {
    const forbidden = -f64x2.extract_lane(sign, 0) * Infinity;
    for (let i = 0; i < count; i++) {
      if (!permitted(slot, first0 + i)) store<f64>(valuesPtr + (<usize>i << 3), forbidden);
      if (!permitted(slot, first1 + i)) store<f64>(valuesPtr + (<usize>i << 3), forbidden, DP_BLOCK_BYTES);
    }
  }
  const pricesPtr = slot + FILTER_PRICES;
  const firstPrices = f64x2(price(pricesPtr, first0), price(pricesPtr, first1));
  const limits0Ptr = slot + FILTER_LIMITS + (<usize>sizeOf(first0) << 3);
  const limits1Ptr = slot + FILTER_LIMITS + (<usize>sizeOf(first1) << 3);
  let alive = 0;
  for (let group = 0; group << 3 < count; group++) {
    const groupPrices = f64x2.add(firstPrices, f64x2.splat(doubleAt(pricesPtr + GROUP_BYTES, (group << 3) >> GROUP_BITS)));
    let any = i64x2.splat(0);
    for (let i: usize = group << 3; i < <usize>(group + 1) << 3; i++) {
      const scores = f64x2.mul(sign, inline.always(pair(valuesPtr + (i << 3), valuesPtr + DP_BLOCK_BYTES + (i << 3))));
      const slacks = f64x2.sub(f64x2.add(groupPrices, v128.load_splat<f64>(pricesPtr + ((i << 3) & (GROUP_BYTES - 1)))), scores);
      const survives = f64x2.lt(slacks, inline.always(pair(limits0Ptr + (popcnt(i) << 3), limits1Ptr + (popcnt(i) << 3))));
      v128.store(slot + (i << 4), v128.bitselect(scores, f64x2.splat(-Infinity), survives), DP_SCORES);
      any = v128.or(any, survives);
    }
    store<bool>(slot + group, v128.any_true(any), DP_ALIVE);
    alive |= i64x2.bitmask(any);
  }
  return alive;
}

function raise(best: v128, score: v128, rest: v128): v128 {
  return f64x2.pmax(best, f64x2.add(score, rest));
}

/** Combines one group of scores with each group of best scores, within `free`, that shares no agent with it. */
function combineGroup(scoresPtr: usize, bestsPtr: usize, outPtr: usize, free: usize): void {
  const s0 = v128.load(scoresPtr), s1 = v128.load(scoresPtr, 16), s2 = v128.load(scoresPtr, 32), s3 = v128.load(scoresPtr, 48);
  const s4 = v128.load(scoresPtr, 64), s5 = v128.load(scoresPtr, 80), s6 = v128.load(scoresPtr, 96);
  let offset = free;
  do {
    const b = bestsPtr + offset;
    const o = outPtr + offset;
    const b0 = v128.load(b), b1 = v128.load(b, 16), b2 = v128.load(b, 32), b4 = v128.load(b, 64);
    v128.store(o, raise(v128.load(o), s0, b0));
    v128.store(o, raise(raise(v128.load(o, 16), s0, b1), s1, b0), 16);
    v128.store(o, raise(raise(v128.load(o, 32), s0, b2), s2, b0), 32);
    v128.store(o, raise(raise(v128.load(o, 64), s0, b4), s4, b0), 64);
    let all = raise(raise(v128.load(o, 112), s0, v128.load(b, 112)), v128.load(scoresPtr, 112), b0);
    const b3 = v128.load(b, 48);
    v128.store(o, raise(raise(raise(raise(v128.load(o, 48), s0, b3), s1, b2), s2, b1), s3, b0), 48);
    all = raise(raise(all, s4, b3), s3, b4);
    const b5 = v128.load(b, 80);
    v128.store(o, raise(raise(raise(raise(v128.load(o, 80), s0, b5), s1, b4), s4, b1), s5, b0), 80);
    all = raise(raise(all, s2, b5), s5, b2);
    const b6 = v128.load(b, 96);
    v128.store(o, raise(raise(raise(raise(v128.load(o, 96), s0, b6), s2, b4), s4, b2), s6, b0), 96);
    v128.store(o, raise(raise(all, s1, b6), s6, b1), 112);
    offset = (offset - 1) & free;
  } while (offset != free);
}

/** Raises the output by the convolution of the loaded scores with the two blocks of best scores. */
export function dpCombine(slot: usize, bits: i32): void {
  const bytes = (<usize>16) << max(bits, 3);
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    const ptr = slot + DP_BESTS_IN + (offset >> 1);
    v128.store(slot + offset, inline.always(pair(ptr, ptr + DP_BLOCK_BYTES)), DP_BESTS);
  }
  const innerBytes = min(bytes, INNER_BYTES);
  for (let outer: usize = 0; outer < bytes; outer += innerBytes) {
    const outerFree = bytes - innerBytes - outer;
    let rest = outerFree;
    do {
      for (let inner: usize = 0; inner < innerBytes; inner += OCTET_BYTES) {
        const taken = outer + inner;
        if (!load<bool>(slot + taken / OCTET_BYTES, DP_ALIVE)) continue;
        inline.always(combineGroup(slot + DP_SCORES + taken, slot + DP_BESTS + rest, slot + DP_OUT + taken + rest, innerBytes - OCTET_BYTES - inner));
      }
      rest = (rest - 1) & outerFree;
    } while (rest != outerFree);
  }
}

/** Leaves the larger of the two lanes of the output, as one block, at DP_BESTS_IN. */
export function dpFinish(slot: usize, bits: i32): void {
  for (let i: usize = 0; i < <usize>1 << bits; i++) {
    store<f64>(slot + (i << 3), max(load<f64>(slot + (i << 4), DP_OUT), load<f64>(slot + (i << 4), DP_OUT + 8)), DP_BESTS_IN);
  }
}
