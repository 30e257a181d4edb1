/** The largest of `count` values, a multiple of 8. One such pass over a table is the yardstick for every solve. */
export function largest(valuesPtr: usize, count: i32): f64 {
  let a = f64x2.splat(-Infinity);
  let b = a;
  let c = a;
  let d = a;
  for (let ptr = valuesPtr, end = valuesPtr + (<usize>count << 3); ptr != end; ptr += 64) {
    a = f64x2.pmax(a, v128.load(ptr));
    b = f64x2.pmax(b, v128.load(ptr, 16));
    c = f64x2.pmax(c, v128.load(ptr, 32));
    d = f64x2.pmax(d, v128.load(ptr, 48));
  }
  a = f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
  return max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
}

/** Whether any of `count` values, a multiple of 8, is NaN. */
export function hasNaN(valuesPtr: usize, count: i32): bool {
  let found = i64x2.splat(0);
  for (let ptr = valuesPtr, end = valuesPtr + (<usize>count << 3); ptr != end; ptr += 64) {
    const a = v128.load(ptr), b = v128.load(ptr, 16), c = v128.load(ptr, 32), d = v128.load(ptr, 48);
    found = v128.or(found, v128.or(v128.or(f64x2.ne(a, a), f64x2.ne(b, b)), v128.or(f64x2.ne(c, c), f64x2.ne(d, d))));
  }
  return v128.any_true(found);
}
