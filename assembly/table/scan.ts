// Finds the coalitions whose slack, price minus score, is below the limit for their size.
import { cutCharge, leafPrices } from "./cuts";
import {
  COLUMN_BYTES, COLUMN_SCORE, FILTER_DRIFT, FILTER_LEAF_DRIFTS, FILTER_LIMITS, FILTER_PRICES, FILTER_SIGN, FILTER_SLOPES, FILTER_UNIT, GROUP_BYTES, HIT_BYTES, HIT_HIGH,
  HIT_LOW, HIT_SCORE, HIT_SLACK, LEAF_BITS, LEAF_BYTES, LEAF_LIMITS_BYTES, MAX_HITS, SCAN_HIT_COUNT, SCAN_HITS, SCAN_INVALID, SCAN_LEAF_LIMITS, SCAN_LEAST,
  SCAN_OPEN_LEAVES, SCAN_WORST,
} from "../layout";
import { summarise } from "./summary";
import { doubleAt, permitted, price, sizeOf } from "./filter";

let hits: i32 = 0;

function record(slot: usize, mask: u64, score: f64, slack: f64): void {
  const hitPtr = slot + SCAN_HITS + <usize>(hits++) * HIT_BYTES;
  store<f64>(hitPtr, <f64>(<u32>mask), HIT_LOW);
  store<f64>(hitPtr, <f64>(<u32>(mask >> 32)), HIT_HIGH);
  store<f64>(hitPtr, score, HIT_SCORE);
  store<f64>(hitPtr, slack, HIT_SLACK);
}

/** The slacks of two neighbours in a leaf, which differ in agent 0. Each is rounded once, exactly as the search rounds it. */
function slacksAt(valuesPtr: usize, pricesPtr: usize, offset: usize, base: v128, sign: v128): v128 {
  return f64x2.sub(f64x2.add(base, v128.load(pricesPtr + offset)), f64x2.mul(sign, v128.load(valuesPtr + offset)));
}

/** Records each hit of a leaf. It tests eight coalitions at a time, whose sizes rise by 0, 1, 1 and 2 from pair to pair. */
function inspect(slot: usize, ptr: usize, first: u64, firstPrice: f64): void {
  if (!permitted(slot, first, ~(<u64>63))) return;
  const sign = v128.load_splat<f64>(slot, FILTER_SIGN);
  const base = f64x2.splat(firstPrice);
  const leafPricesPtr = inline.always(leafPrices(slot, first));
  const firstLimitsPtr = slot + FILTER_LIMITS + (<usize>sizeOf(first) << 3);
  for (let i: usize = 0; i < 64; i += 8) {
    const valuesPtr = ptr + (i << 3);
    const pricesPtr = leafPricesPtr + (i << 3);
    const limitsPtr = firstLimitsPtr + (popcnt(i) << 3);
    const below0 = f64x2.lt(inline.always(slacksAt(valuesPtr, pricesPtr, 0, base, sign)), v128.load(limitsPtr));
    const below1 = f64x2.lt(inline.always(slacksAt(valuesPtr, pricesPtr, 16, base, sign)), v128.load(limitsPtr, 8));
    const below2 = f64x2.lt(inline.always(slacksAt(valuesPtr, pricesPtr, 32, base, sign)), v128.load(limitsPtr, 8));
    const below3 = f64x2.lt(inline.always(slacksAt(valuesPtr, pricesPtr, 48, base, sign)), v128.load(limitsPtr, 16));
    if (!v128.any_true(v128.or(v128.or(below0, below1), v128.or(below2, below3)))) continue;
    let below = i64x2.bitmask(below0) | (i64x2.bitmask(below1) << 2) | (i64x2.bitmask(below2) << 4) | (i64x2.bitmask(below3) << 6);
    for (; below != 0; below &= below - 1) {
      const mask = first + i + ctz(below);
      const score = load<f64>(slot, FILTER_SIGN) * doubleAt(valuesPtr, ctz(below));
      if (permitted(slot, mask)) record(slot, mask, score, firstPrice + doubleAt(pricesPtr, ctz(below)) - score);
    }
  }
}

/** Call it whenever the filter has changed. A leaf matters if a coalition with any number of its own agents could be below its limit. */
export function prepareLeafLimits(slot: usize, agents: i32): void {
  for (let group = 0; group <= agents - LEAF_BITS; group++) {
    const slope = doubleAt(slot + FILTER_SLOPES, group);
    for (let more = 0; more <= LEAF_BITS; more++) {
      let limit: f64 = -Infinity;
      for (let own = 0; own <= LEAF_BITS; own++) {
        const needed = doubleAt(slot + FILTER_LIMITS, group + more + own) - (slope * own + doubleAt(slot + FILTER_LEAF_DRIFTS, own));
        if (needed > limit) limit = needed;
      }
      store<f64>(slot + SCAN_LEAF_LIMITS + <usize>group * LEAF_LIMITS_BYTES + (<usize>more << 3), limit);
    }
  }
}

/** A bit for each of a group's 64 leaves whose summary, moved by the drift in prices, is not at or above its limit. */
function openLeaves(slot: usize, summaryPtr: usize, first: u64): u64 {
  const unit = v128.load_splat<f64>(slot, FILTER_UNIT);
  const drift = f64x2.splat(inline.always(price(slot + FILTER_DRIFT, first)));
  const limitsPtr = slot + SCAN_LEAF_LIMITS + <usize>sizeOf(first) * LEAF_LIMITS_BYTES;
  let closed: u64 = 0;
  for (let leaf: usize = 0; leaf < 64; leaf += 4) {
    const driftsPtr = slot + FILTER_DRIFT + GROUP_BYTES + (leaf << 3);
    const low = f64x2.mul(unit, f64x2.promote_low_f32x4(v128.load_zero<u64>(summaryPtr + (leaf << 2))));
    const high = f64x2.mul(unit, f64x2.promote_low_f32x4(v128.load_zero<u64>(summaryPtr + (leaf << 2), 8)));
    const lowClosed = f64x2.ge(f64x2.add(low, f64x2.add(drift, v128.load(driftsPtr))), v128.load(limitsPtr + (popcnt(leaf) << 3)));
    const highClosed = f64x2.ge(f64x2.add(high, f64x2.add(drift, v128.load(driftsPtr, 16))), v128.load(limitsPtr + (popcnt(leaf) << 3), 8));
    closed |= (<u64>i32x4.bitmask(v128.shuffle<u32>(lowClosed, highClosed, 0, 2, 4, 6))) << leaf;
  }
  return ~closed;
}

/** Leaves that have to come from memory are fetched about this many at a time. */
const BATCH_BYTES: usize = 32 * 4;

/** Appends the open ones of a group's leaves, from `from` up to `count`, to a list. Returns where the list ends. */
function listGroup(slot: usize, summaryPtr: usize, first: u64, group: i32, from: i32, count: i32, end: usize): usize {
  let open = inline.always(openLeaves(slot, summaryPtr, first)) & (~(<u64>0) >> (64 - count)) & (~(<u64>0) << from);
  for (; open != 0; open &= open - 1, end += 4) store<i32>(end, group + <i32>ctz(open));
  return end;
}

/** Lists those of a block's leaves that a scan through the summary would look into, and returns how many they are. */
export function listOpenLeaves(slot: usize, summaryPtr: usize, first: f64, leaves: i32): i32 {
  let end = slot + SCAN_OPEN_LEAVES;
  for (let group = 0; group < leaves; group += 64) end = listGroup(slot, summaryPtr + (<usize>group << 2), <u64>first + (group << 6), group, 0, min(leaves, 64), end);
  return <i32>(end - slot - SCAN_OPEN_LEAVES) >> 2;
}

/** Wasm has no prefetch, but loads that depend on nothing wait for memory side by side, where `inspect` would wait for each leaf. */
function fetchLeaves(valuesPtr: usize, listPtr: usize, end: usize): void {
  let sink: u32 = 0;
  for (let at = listPtr; at != end; at += 4) {
    const ptr = valuesPtr + <usize>load<i32>(at) * LEAF_BYTES;
    sink ^= load<u32>(ptr) ^ load<u32>(ptr, 64) ^ load<u32>(ptr, 128) ^ load<u32>(ptr, 192);
    sink ^= load<u32>(ptr, 256) ^ load<u32>(ptr, 320) ^ load<u32>(ptr, 384) ^ load<u32>(ptr, 448);
  }
  // The store keeps the compiler from dropping the loads.
  store<u32>(end, sink);
}

/**
 * Scans the leaves from `leaf` up to `leaves`, a power of two, of an aligned run that starts at mask `first`, and returns
 * where it stopped. With `fresh` it reads every value and writes the summary. Without, it reads only the leaves that
 * the summary and the drift in prices cannot rule out.
 */
export function scanLeaves(slot: usize, valuesPtr: usize, summaryPtr: usize, first: f64, leaf: i32, leaves: i32, fresh: bool): i32 {
  const count = min(leaves, 64);
  const listPtr = slot + SCAN_OPEN_LEAVES;
  hits = 0;
  store<f64>(slot, 0, SCAN_INVALID);
  store<f64>(slot, Infinity, SCAN_LEAST);
  while (leaf < leaves && hits < MAX_HITS) {
    let end = listPtr;
    do {
      const group = leaf & ~63;
      const groupSummaryPtr = summaryPtr + (<usize>group << 2);
      const groupMask = <u64>first + (group << 6);
      if (fresh && leaf == group) {
        summarise(slot, valuesPtr + <usize>group * LEAF_BYTES, groupSummaryPtr, groupMask, inline.always(price(slot + FILTER_PRICES, groupMask)), count);
      }
      end = listGroup(slot, groupSummaryPtr, groupMask, group, leaf - group, count, end);
      leaf = group + count;
    } while (!fresh && leaf < leaves && end - listPtr < BATCH_BYTES);
    if (!fresh) fetchLeaves(valuesPtr, listPtr, end);
    let at = listPtr;
    for (; at != end && hits < MAX_HITS; at += 4) {
      const mask = <u64>first + (load<i32>(at) << 6);
      inspect(slot, valuesPtr + <usize>load<i32>(at) * LEAF_BYTES, mask, inline.always(price(slot + FILTER_PRICES, mask)));
    }
    if (at != end) leaf = load<i32>(at);
  }
  store<f64>(slot, hits, SCAN_HIT_COUNT);
  return leaf;
}

/** The same for the columns from `at` up to `end` of a list, all of which keep the rules. */
export function scanColumns(slot: usize, columnsPtr: usize, at: i32, end: i32): i32 {
  for (hits = 0; at < end && hits < MAX_HITS; at++) {
    const ptr = columnsPtr + <usize>at * COLUMN_BYTES;
    const mask = load<u64>(ptr);
    const score = load<f64>(ptr, COLUMN_SCORE);
    const slack = inline.always(price(slot + FILTER_PRICES, mask)) + inline.always(cutCharge(slot, mask)) - score;
    if (slack < doubleAt(slot + FILTER_LIMITS, sizeOf(mask))) record(slot, mask, score, slack);
  }
  store<f64>(slot, hits, SCAN_HIT_COUNT);
  return at;
}

/**
 * Whether each of an even count of values is forbidden, or a multiple of `grain` to within rounding and too small
 * for sums to blur a grain. Leaves the lowest finite score in SCAN_WORST.
 */
export function checkGrain(slot: usize, ptr: usize, count: i32, grain: f64): bool {
  const sign = f64x2.splat(load<f64>(slot, FILTER_SIGN));
  const grains = f64x2.splat(grain);
  const perGrain = f64x2.splat(1 / grain);
  let worst = f64x2.splat(0);
  let highest = worst;
  let error = worst;
  for (const end = ptr + (<usize>count << 3); ptr != end; ptr += 16) {
    const given = f64x2.mul(sign, v128.load(ptr));
    const scores = v128.and(given, f64x2.gt(given, f64x2.splat(-Infinity)));
    const off = f64x2.abs(f64x2.sub(scores, f64x2.mul(grains, f64x2.nearest(f64x2.mul(scores, perGrain)))));
    error = f64x2.pmax(error, f64x2.sub(off, f64x2.mul(f64x2.abs(scores), f64x2.splat(4 * f64.EPSILON))));
    worst = f64x2.pmin(worst, scores);
    highest = f64x2.pmax(highest, scores);
  }
  store<f64>(slot, min(f64x2.extract_lane(worst, 0), f64x2.extract_lane(worst, 1)), SCAN_WORST);
  return !v128.any_true(v128.or(f64x2.gt(error, f64x2.splat(0)), f64x2.gt(highest, f64x2.splat(grain * <f64>(1 << 30)))));
}
