// Reads a group of up to 64 leaves, and writes the least slack of each to the summary. It is most of a first pass.
//
// Limits differ by size, and a leaf holds seven sizes. So that its summary can be held against one limit, each of the leaf's own
// agents is priced lower by the slope of the limits.
import {
  GROUP_BYTES, LEAF_BYTES, SCAN_FOLDED, SCAN_INVALID, SCAN_LEAST, FILTER_PER_UNIT, FILTER_PRICES, FILTER_ROUNDING, FILTER_SIGN, FILTER_SLOPES,
} from "../layout";
import { doubleAt, sizeOf } from "./filter";

const MAX_SCORE: f64 = 1e300;
/** More than the relative error of an f32. */
const SINGLE_ROUNDING: f64 = 1.0 / <f64>(1 << 22);
/** A summary stays within the range of an f32. */
const MAX_SUMMARY: f64 = 1e30;

/** The direction is a type, so that each gets its own loop with no branch in it. */
type Maximize = u8;
type Minimize = i8;

/** The better of two values, once the second has paid for its extra member. Prices carry the sign here. */
function better<Direction>(without: v128, including: v128, memberPrice: v128): v128 {
  const paid = f64x2.sub(including, memberPrice);
  return isSigned<Direction>() ? f64x2.pmin(without, paid) : f64x2.pmax(without, paid);
}

function ownPrice(slot: usize, agent: i32, slope: f64): v128 {
  return f64x2.splat(load<f64>(slot + (8 << agent), FILTER_PRICES) - slope);
}

function signedPrice<Direction>(slot: usize, agent: i32, slope: f64): v128 {
  const price = ownPrice(slot, agent, slope);
  return isSigned<Direction>() ? f64x2.neg(price) : price;
}

/**
 * Folds agents 1 to 3 out of each sixteen values, which leaves a vector in SCAN_FOLDED whose lanes are agent 0. Returns
 * whether the values sum to NaN, as they do if one is.
 */
function foldValues<Direction>(slot: usize, ptr: usize, end: usize, slope: f64): bool {
  const price1 = signedPrice<Direction>(slot, 1, slope), price2 = signedPrice<Direction>(slot, 2, slope), price3 = signedPrice<Direction>(slot, 3, slope);
  let sum = f64x2.splat(0);
  for (let toPtr = slot + SCAN_FOLDED; ptr != end; ptr += 16 * 8, toPtr += 16) {
    const v0 = v128.load(ptr), v1 = v128.load(ptr, 16), v2 = v128.load(ptr, 32), v3 = v128.load(ptr, 48);
    const v4 = v128.load(ptr, 64), v5 = v128.load(ptr, 80), v6 = v128.load(ptr, 96), v7 = v128.load(ptr, 112);
    const low = better<Direction>(better<Direction>(v0, v1, price1), better<Direction>(v2, v3, price1), price2);
    const high = better<Direction>(better<Direction>(v4, v5, price1), better<Direction>(v6, v7, price1), price2);
    v128.store(toPtr, better<Direction>(low, high, price3));
    sum = f64x2.add(sum, f64x2.add(f64x2.add(f64x2.add(v0, v1), f64x2.add(v2, v3)), f64x2.add(f64x2.add(v4, v5), f64x2.add(v6, v7))));
  }
  return v128.any_true(f64x2.ne(sum, sum));
}

/** Folds agents 4 and 5 out of a leaf's four vectors, as scores. */
function foldLeaf(foldedPtr: usize, sign: v128, price4: v128, price5: v128): v128 {
  const low = better<Maximize>(f64x2.mul(sign, v128.load(foldedPtr)), f64x2.mul(sign, v128.load(foldedPtr, 16)), price4);
  const high = better<Maximize>(f64x2.mul(sign, v128.load(foldedPtr, 32)), f64x2.mul(sign, v128.load(foldedPtr, 48)), price4);
  return better<Maximize>(low, high, price5);
}

/** A group with a suspect value is looked at one value at a time, and its summary rules nothing out. */
function distrust(slot: usize, ptr: usize, summaryPtr: usize, first: u64, leaves: i32): void {
  for (let i = first == 0 ? 1 : 0; i < leaves << 6; i++) {
    if (!(load<f64>(slot, FILTER_SIGN) * doubleAt(ptr, i) <= MAX_SCORE)) store<f64>(slot, <f64>(first + i), SCAN_INVALID);
  }
  for (let leaf: usize = 0; leaf < <usize>leaves; leaf++) store<f32>(summaryPtr + (leaf << 2), -Infinity);
  store<f64>(slot, -Infinity, SCAN_LEAST);
}

/** Summaries are rounded down, and lower SCAN_LEAST. They are made two at a time, so a lone leaf gets a copy after it. */
export function summarise(slot: usize, ptr: usize, summaryPtr: usize, first: u64, firstPrice: f64, leaves: i32): void {
  const end = ptr + <usize>leaves * LEAF_BYTES;
  const slope = doubleAt(slot + FILTER_SLOPES, sizeOf(first));
  const hasNaN = load<f64>(slot, FILTER_SIGN) < 0 ? foldValues<Minimize>(slot, ptr, end, slope) : foldValues<Maximize>(slot, ptr, end, slope);
  if (leaves == 1) memory.copy(slot + SCAN_FOLDED + 64, slot + SCAN_FOLDED, 64);

  const sign = v128.load_splat<f64>(slot, FILTER_SIGN);
  const pricesPtr = slot + FILTER_PRICES;
  const price0 = ownPrice(slot, 0, slope), price4 = ownPrice(slot, 4, slope), price5 = ownPrice(slot, 5, slope);
  const base = f64x2.splat(firstPrice);
  const perUnit = v128.load_splat<f64>(slot, FILTER_PER_UNIT);
  const rounding = v128.load_splat<f64>(slot, FILTER_ROUNDING);
  let highest = f64x2.splat(0);
  let lowest = v128.load_splat<f64>(slot, SCAN_LEAST);
  for (let leaf: usize = 0; leaf < <usize>leaves; leaf += 2) {
    const one = inline.always(foldLeaf(slot + SCAN_FOLDED + (leaf << 6), sign, price4, price5));
    const other = inline.always(foldLeaf(slot + SCAN_FOLDED + (leaf << 6) + 64, sign, price4, price5));
    const best = better<Maximize>(v128.shuffle<f64>(one, other, 0, 2), v128.shuffle<f64>(one, other, 1, 3), price0);
    const slack = f64x2.sub(f64x2.add(base, v128.load(pricesPtr + GROUP_BYTES + (leaf << 3))), best);
    const exact = f64x2.pmin(f64x2.mul(slack, perUnit), f64x2.splat(MAX_SUMMARY));
    const least = f64x2.sub(exact, f64x2.add(f64x2.mul(f64x2.abs(exact), f64x2.splat(SINGLE_ROUNDING)), rounding));
    v128.store_lane<u64>(summaryPtr + (leaf << 2), f32x4.demote_f64x2_zero(least), 0);
    highest = f64x2.pmax(highest, best);
    lowest = f64x2.pmin(lowest, least);
  }
  store<f64>(slot, min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)), SCAN_LEAST);
  if (hasNaN || v128.any_true(f64x2.gt(highest, f64x2.splat(MAX_SCORE / 2)))) distrust(slot, ptr, summaryPtr, first, leaves);
}
