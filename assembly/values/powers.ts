// The two distributions in which each agent has a power p, and adds a draw with mean p to each of its coalitions.
import { LEAF_BITS, RANDOM_HIGH_POWERS, RANDOM_LEAF_MEANS, RANDOM_LOW_POWERS, RANDOM_MEANS, RANDOM_POWERS } from "../layout";
import { uniforms } from "./splitmix";
import { sumOver, sumSubsets } from "./sums";

const LEAF: u64 = 1 << LEAF_BITS;
const LEAF_BYTES: usize = 8 << LEAF_BITS;
/** A uniform power is a 15-bit multiple of this, so that one i16 dot product weighs eight draws. */
const POWER_STEP: f64 = 10.0 / 32768;
/** Sums of 20 dot products fit an i32 once each has lost this many bits. */
const DROPPED_BITS = 5;
const SUM_STEP: f64 = (POWER_STEP / 32768) * <f64>(1 << DROPPED_BITS);
/** Three vectors, each with the powers of two of a leaf's agents in each of four coalitions. */
const QUAD_POWERS_BYTES: usize = 48;
/** Any odd number with well-mixed bits tells the pairs of members apart. */
const PAIR_STEP = 0x9e3779b9;

/** Turns the standard normal draws at RANDOM_MEANS into powers from N(10, 0.1). */
export function prepareNormalPowers(sourcePtr: usize): void {
  for (let ptr = sourcePtr + RANDOM_MEANS; ptr != sourcePtr + RANDOM_LEAF_MEANS; ptr += 8) store<f64>(ptr, 10 + load<f64>(ptr) / 10);
  sumSubsets(sourcePtr + RANDOM_LEAF_MEANS, sourcePtr + RANDOM_MEANS, LEAF_BITS, 0);
}

/** Turns the words at RANDOM_MEANS into powers from U(0, 10). */
export function prepareUniformPowers(sourcePtr: usize): void {
  for (let agent = 0; agent < 64; agent++) {
    const power = <i32>(load<u64>(sourcePtr + 8 * agent, RANDOM_MEANS) >> 49);
    store<i16>(sourcePtr + 2 * agent, power, RANDOM_POWERS);
    // A draw of i16 has the mean -1/2.
    store<f64>(sourcePtr + 8 * agent, (<f64>power + <f64>power / 65536) * POWER_STEP, RANDOM_MEANS);
  }
  for (let mask: usize = 0; mask < <usize>LEAF; mask++) {
    for (let agent: usize = 0; agent < <usize>LEAF_BITS; agent++) {
      const lanePtr = sourcePtr + (mask >> 2) * QUAD_POWERS_BYTES + 16 * (agent >> 1) + 4 * (mask & 3) + 2 * (agent & 1);
      store<i16>(lanePtr, (mask >> agent) & 1 ? load<i16>(sourcePtr + 2 * agent, RANDOM_POWERS) : 0, RANDOM_LOW_POWERS);
    }
  }
  sumSubsets(sourcePtr + RANDOM_LEAF_MEANS, sourcePtr + RANDOM_MEANS, LEAF_BITS, 0);
}

/** Adds the powers of its members to each value. */
export function addPowers(sourcePtr: usize, ptr: usize, end: usize, mask: u64): void {
  for (; ptr != end; mask += LEAF) {
    const higher = f64x2.splat(inline.always(sumOver(sourcePtr + RANDOM_MEANS, mask & ~(LEAF - 1), 0)));
    let lowerPtr = sourcePtr + RANDOM_LEAF_MEANS + (<usize>(mask & (LEAF - 1)) << 3);
    for (const leafEnd = min(end, ptr + LEAF_BYTES); ptr != leafEnd; ptr += 16, lowerPtr += 16) {
      v128.store(ptr, f64x2.pmax(f64x2.add(v128.load(ptr), f64x2.add(v128.load(lowerPtr), higher)), f64x2.splat(0)));
    }
  }
}

/** Lists the powers of these members in pairs, padded with 0, and returns where the list ends. */
function listPowers(sourcePtr: usize, members: u64): usize {
  let ptr = sourcePtr + RANDOM_HIGH_POWERS;
  for (; members != 0; members &= members - 1, ptr += 2) store<i16>(ptr, load<i16>(sourcePtr + 2 * <usize>ctz(members), RANDOM_POWERS));
  store<i16>(ptr, 0);
  return (ptr + 2) & ~3;
}

/** For each of four coalitions, two 16-bit draws from a hash of both halves of its word, weighed by two powers. */
function weighPair(counters: v128, keys: v128, powers: v128): v128 {
  let hash = i32x4.mul(v128.xor(counters, i32x4.shr_u(counters, 16)), i32x4.splat(0x7feb352d));
  hash = v128.xor(hash, keys);
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 15)), i32x4.splat(0x846ca68b));
  return i32x4.shr_s(i32x4.dot_i16x8_s(v128.xor(hash, i32x4.shr_u(hash, 16)), powers), DROPPED_BITS);
}

/** The word's own uniform draw fills the space between whole sums, so that values do not tie. */
function storeSums(ptr: usize, sums: v128): void {
  v128.store(ptr, f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(sums), uniforms(v128.load(ptr))), f64x2.splat(SUM_STEP)));
}

/** Turns each coalition's word into the sum over its members of U(-p, p), in place. */
export function drawMemberUniforms(sourcePtr: usize, ptr: usize, end: usize, mask: u64): void {
  const step = i32x4.splat(PAIR_STEP);
  for (; ptr != end; mask += LEAF) {
    const highEnd = listPowers(sourcePtr, mask & ~(LEAF - 1));
    let lowPtr = sourcePtr + RANDOM_LOW_POWERS + (<usize>(mask & (LEAF - 1)) >> 2) * QUAD_POWERS_BYTES;
    const leafEnd = min(end, ptr + LEAF_BYTES);
    do {
      let counters = v128.shuffle<u32>(v128.load(ptr), v128.load(ptr, 16), 0, 2, 4, 6);
      const keys = v128.shuffle<u32>(v128.load(ptr), v128.load(ptr, 16), 1, 3, 5, 7);
      let sums = i32x4.splat(0);
      for (const lowEnd = lowPtr + QUAD_POWERS_BYTES; lowPtr != lowEnd; lowPtr += 16, counters = i32x4.add(counters, step)) {
        sums = i32x4.add(sums, inline.always(weighPair(counters, keys, v128.load(lowPtr))));
      }
      for (let highPtr = sourcePtr + RANDOM_HIGH_POWERS; highPtr != highEnd; highPtr += 4, counters = i32x4.add(counters, step)) {
        sums = i32x4.add(sums, inline.always(weighPair(counters, keys, v128.load32_splat(highPtr))));
      }
      inline.always(storeSums(ptr, sums));
      inline.always(storeSums(ptr + 16, v128.shuffle<u64>(sums, sums, 1, 1)));
    } while ((ptr += 32) != leafEnd);
  }
}
