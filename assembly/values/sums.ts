// Sums of one f64 term for each member. Both functions add in ascending order, so they agree bit for bit.

export function sumOver(termsPtr: usize, members: u64, start: f64): f64 {
  for (; members != 0; members &= members - 1) start += load<f64>(termsPtr + (<usize>ctz(members) << 3));
  return start;
}

/** Writes the sum for each subset of the first `bits` terms, by doubling. */
export function sumSubsets(sumsPtr: usize, termsPtr: usize, bits: i32, start: f64): void {
  store<f64>(sumsPtr, start);
  if (bits > 0) store<f64>(sumsPtr, start + load<f64>(termsPtr), 8);
  for (let bit = 1; bit < bits; bit++) {
    const term = v128.load64_splat(termsPtr + (<usize>bit << 3));
    const half = <usize>8 << bit;
    for (let ptr = sumsPtr; ptr != sumsPtr + half; ptr += 16) v128.store(ptr + half, f64x2.add(v128.load(ptr), term));
  }
}
