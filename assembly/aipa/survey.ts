// AIPA's input scan: the largest, smallest and summed score of each size, and the best split in two.
import {
  SURVEY_BITS, TALLIES, TALLY_BYTES, TALLY_LEAST, TALLY_MIRROR, TALLY_MOST, TALLY_PAIR, TALLY_PAIR_AT, TALLY_SUM,
} from "../layout";

function clear(ptr: usize): void {
  v128.store(ptr, f64x2.splat(-Infinity), TALLY_MOST);
  v128.store(ptr, f64x2.splat(Infinity), TALLY_LEAST);
  v128.store(ptr, f64x2.splat(0), TALLY_SUM);
}

/** A NaN shows only in the sum. */
function tally(ptr: usize, scores: v128): void {
  v128.store(ptr, f64x2.pmax(v128.load(ptr, TALLY_MOST), scores), TALLY_MOST);
  v128.store(ptr, f64x2.pmin(v128.load(ptr, TALLY_LEAST), scores), TALLY_LEAST);
  v128.store(ptr, f64x2.add(v128.load(ptr, TALLY_SUM), scores), TALLY_SUM);
}

/** Tallies a block of `count` values, and the block of their complements, which runs the other way. */
export function surveyBlock(scratchPtr: usize, valuesPtr: usize, mirrorPtr: usize, count: i32, sign: f64): void {
  const talliesPtr = scratchPtr + TALLIES;
  for (let ptr = talliesPtr; ptr != talliesPtr + SURVEY_BITS * TALLY_BYTES; ptr += TALLY_BYTES) {
    clear(ptr);
    clear(ptr + TALLY_MIRROR);
    v128.store(ptr, f64x2.splat(-Infinity), TALLY_PAIR);
  }
  const signs = f64x2.splat(sign);
  for (let i = 0; i < count; i += 2) {
    const ptr = talliesPtr + popcnt(i) * TALLY_BYTES;
    const scores = f64x2.mul(signs, v128.load(valuesPtr + (i << 3)));
    const reversed = f64x2.mul(signs, v128.load(mirrorPtr + ((count - 2 - i) << 3)));
    const mirrored = v128.shuffle<f64>(reversed, reversed, 1, 0);
    inline.always(tally(ptr, scores));
    inline.always(tally(ptr + TALLY_MIRROR, mirrored));
    const pairs = f64x2.add(scores, mirrored);
    const best = v128.load(ptr, TALLY_PAIR);
    const better = f64x2.gt(pairs, best);
    if (!v128.any_true(better)) continue;
    v128.store(ptr, f64x2.pmax(best, pairs), TALLY_PAIR);
    v128.store(ptr, v128.bitselect(f64x2.splat(i), v128.load(ptr, TALLY_PAIR_AT), better), TALLY_PAIR_AT);
  }
}
