// SplitMix64 (Steele, Lea and Flood 2014), read at any position: word i of a stream is mix(key + i * STEP).

export const STEP: u64 = 0x9e3779b97f4a7c15;
const ONE: u64 = 0x3ff0000000000000;
/** 1 - 2^-53, which moves [1, 2) to the midpoints of 2^52 equal parts of (0, 1). */
const ALMOST_ONE: f64 = 0.9999999999999999;

export function mix(word: u64): u64 {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/** A further word, for a draw that needs more than one. */
export function nextWord(word: u64): u64 {
  return mix(word + STEP);
}

/** Fills from `ptr` to `end` with the words from position `first` on, four at a time. */
export function drawWords(ptr: usize, end: usize, key: u64, first: u64): void {
  let state = key + first * STEP;
  do {
    store<u64>(ptr, inline.always(mix(state)));
    store<u64>(ptr, inline.always(mix(state + STEP)), 8);
    store<u64>(ptr, inline.always(mix(state + 2 * STEP)), 16);
    store<u64>(ptr, inline.always(mix(state + 3 * STEP)), 24);
    state += 4 * STEP;
  } while ((ptr += 32) != end);
}

export function uniform(word: u64): f64 {
  return reinterpret<f64>((word >> 12) | ONE) - ALMOST_ONE;
}

function uniforms(words: v128): v128 {
  return f64x2.sub(v128.or(i64x2.shr_u(words, 12), i64x2.splat(ONE)), f64x2.splat(ALMOST_ONE));
}

// Exported apart, as the compiler takes any `export function` with a v128 for a kernel and warns.
export { uniforms };
