// Decimal digits to the nearest double, without making a string.

const MAX_EXPONENT = 250;
/** Every power of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** 10^e as the sum of two doubles, at 2 * (e + MAX_EXPONENT). Each is worked out when it is first needed. */
const powers = new Float64Array(2 * (2 * MAX_EXPONENT + 1));
/** Far above the relative error of the product below, which is about 2^-102. */
const DOUBT = 2 ** -90;

function workOutPower(exponent: number, at: number): void {
  const unit = exponent < 0 ? 1n << 1000n : 1n;
  const scaled = exponent < 0 ? unit / 10n ** BigInt(-exponent) : 10n ** BigInt(exponent);
  powers[at] = Number(scaled) / Number(unit);
  powers[at + 1] = Number(scaled - BigInt(Number(scaled))) / Number(unit);
}

/** Exactly what rounding takes from a * b (Dekker's product). */
function productError(a: number, b: number): number {
  const aSplit = 134217729 * a;
  const aHigh = aSplit - (aSplit - a);
  const bSplit = 134217729 * b;
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The double nearest to (high * 10^lowDigits + low) * 10^exponent, or NaN in the rare cases that need more precision
 * or range. `high` has at most 9 digits, and `low` at most 15.
 */
export function nearestDouble(high: number, low: number, lowDigits: number, exponent: number): number {
  const shifted = high * EXACT_POWERS[lowDigits];
  const digits = shifted + low;
  if (digits <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22) {
    // Both operands are exact, so the one rounding is the right one.
    return exponent < 0 ? digits / EXACT_POWERS[-exponent] : digits * EXACT_POWERS[exponent];
  }
  if (!(Math.abs(exponent) <= MAX_EXPONENT)) return NaN;
  const at = 2 * (exponent + MAX_EXPONENT);
  if (powers[at] === 0) workOutPower(exponent, at);
  const digitsError = low - (digits - shifted) + productError(high, EXACT_POWERS[lowDigits]);
  const product = digits * powers[at];
  const tail = productError(digits, powers[at]) + (digits * powers[at + 1] + digitsError * powers[at]);
  const above = product + (tail + DOUBT * product);
  return above === product + (tail - DOUBT * product) ? above : NaN;
}
