// A grain is a number that every structure's score is a multiple of. 0 stands for none.
import { gcd } from "./gcd.js";

const MAX_DECIMALS = 6;
/** Scores may be this part of a grain away from a multiple of it. */
export const GRAIN_ROUNDING = 0.005;

/** The highest score that is possible at or below a bound. */
export function roundDown(bound: number, grain: number): number {
  return grain > 0 ? Math.min(bound, Math.floor(bound / grain + GRAIN_ROUNDING) * grain) : bound;
}

/**
 * The largest decimal of which these numbers are multiples, as far as binary can hold them. `exact` says that it is whole, and
 * they are too. Numbers too large to have decimals are passed over, so the caller has to judge their size beside the grain.
 */
export function decimalGrain(numbers: ArrayLike<number>): { grain: number; exact: boolean } | undefined {
  for (let scale = 1; scale <= 10 ** MAX_DECIMALS; scale *= 10) {
    let divisor = 0;
    let i = 0;
    for (; i < numbers.length; i++) {
      const scaled = Math.abs(numbers[i] * scale);
      const whole = Math.round(scaled);
      if (Math.abs(scaled - whole) > (scale === 1 ? 0 : 4 * Number.EPSILON * scaled)) break;
      if (divisor !== 1 && whole <= Number.MAX_SAFE_INTEGER) divisor = gcd(whole, divisor);
    }
    if (i === numbers.length) return { grain: (divisor || 1) / scale, exact: scale === 1 };
  }
}
