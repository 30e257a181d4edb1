// For each agent, the sum of weight[size] * value over its coalitions, at under two additions a value. Folding four
// neighbouring vectors into one yields the sums for two agents and leaves a quarter as much to do for the others.
import { SHAPLEY_BITS, SHAPLEY_FOLDED, SHAPLEY_SUMS, SHAPLEY_WEIGHTS } from "../layout";

function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Sums bits `bit` and `bit + 1`. The first fold also weighs: `sizePtr` is where the weights start, and otherwise 0. */
function fold(scratchPtr: usize, ptr: usize, bit: i32, sizePtr: usize): void {
  let lower = f64x2.splat(0);
  let upper = lower;
  for (let i: usize = 0; i < <usize>1 << (SHAPLEY_BITS - 2 - bit); i++, ptr += 64) {
    let a = v128.load(ptr), b = v128.load(ptr, 16), c = v128.load(ptr, 32), d = v128.load(ptr, 48);
    if (bit == 1) {
      const weightPtr = sizePtr + (popcnt(i) << 3);
      a = f64x2.mul(a, v128.load(weightPtr));
      b = f64x2.mul(b, v128.load(weightPtr, 8));
      c = f64x2.mul(c, v128.load(weightPtr, 8));
      d = f64x2.mul(d, v128.load(weightPtr, 16));
    }
    lower = f64x2.add(lower, f64x2.add(b, d));
    upper = f64x2.add(upper, f64x2.add(c, d));
    v128.store(scratchPtr + (i << 4), f64x2.add(f64x2.add(a, b), f64x2.add(c, d)), SHAPLEY_FOLDED);
  }
  store<f64>(scratchPtr + 8 * bit, addLanes(lower), SHAPLEY_SUMS);
  store<f64>(scratchPtr + 8 * bit, addLanes(upper), SHAPLEY_SUMS + 8);
}

/** Sums 2^SHAPLEY_BITS values, of which the first is for a coalition of `size`. Returns the weighted sum of them all. */
export function sumByAgent(scratchPtr: usize, valuesPtr: usize, size: i32): f64 {
  inline.always(fold(scratchPtr, valuesPtr, 1, scratchPtr + SHAPLEY_WEIGHTS + 8 * size));
  for (let bit = 3; bit < SHAPLEY_BITS; bit += 2) fold(scratchPtr, scratchPtr + SHAPLEY_FOLDED, bit, 0);
  const last = v128.load(scratchPtr, SHAPLEY_FOLDED);
  store<f64>(scratchPtr, f64x2.extract_lane(last, 1), SHAPLEY_SUMS);
  return addLanes(last);
}
