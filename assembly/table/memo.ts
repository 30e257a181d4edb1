// The search's memo: for a set of agents left over, the best way so far of having placed the others.
import { MEMO_BYTES, MEMO_ERROR, MEMO_ROW, MEMO_SCORE } from "../layout";

let memoPtr: usize = 0;
let memoBits = 0;
/** With a least number of parts, having taken fewer is not always better. */
let fewerIsBetter = true;

/** With 0 bits there is no memo. */
export function startMemo(ptr: usize, bits: i32, leastParts: i32): void {
  memoPtr = ptr;
  memoBits = bits;
  fewerIsBetter = leastParts == 0;
  if (bits > 0) memory.fill(ptr, 0, MEMO_BYTES << bits);
}

/** Each entry goes to both places that its set of agents may now hash to. */
export function doubleMemo(): void {
  for (let offset = <usize>MEMO_BYTES << memoBits++; offset != 0; ) {
    offset -= MEMO_BYTES;
    const first = v128.load(memoPtr + offset), second = v128.load(memoPtr + offset, 16);
    for (let to = memoPtr + 2 * offset, end = to + 2 * MEMO_BYTES; to != end; to += MEMO_BYTES) {
      v128.store(to, first);
      v128.store(to, second, 16);
    }
  }
}

/** What the rounded sum of two numbers lacks of the exact one (Knuth's two-sum). */
export function roundingError(a: f64, b: f64): f64 {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/**
 * Whether these agents were left before, by parts that allow the same to follow and scored no less. Whatever would
 * follow here then makes a structure at least as good that lies earlier in the tree. The scores are compared exactly,
 * since huge ones that cancel can round a worse sum above a better.
 */
export function dominated(rest: u64, score: f64, error: f64, row: usize): bool {
  if (memoBits == 0) return false;
  const entry = memoPtr + <usize>(((rest + (fewerIsBetter ? 0 : <u64>row << 44)) * 0x9e3779b97f4a7c15) >> (64 - memoBits)) * MEMO_BYTES;
  if (load<u64>(entry) == rest && (fewerIsBetter ? load<usize>(entry, MEMO_ROW) >= row : load<usize>(entry, MEMO_ROW) == row)) {
    const earlier = load<f64>(entry, MEMO_SCORE);
    if (earlier > score || (earlier == score && load<f64>(entry, MEMO_ERROR) >= error)) return true;
  }
  store<u64>(entry, rest);
  store<f64>(entry, score, MEMO_SCORE);
  store<f64>(entry, error, MEMO_ERROR);
  store<usize>(entry, row, MEMO_ROW);
  return false;
}
