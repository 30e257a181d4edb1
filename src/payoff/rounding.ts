// Payoffs that are 0 but for rounding.

/** A payoff below this part of the magnitude that it was computed at is the rounding of a 0, unless it is a whole number. */
const ROUNDING = 2 ** -46;

export function withoutNoise(payoff: number, magnitude: number): number {
  return Math.abs(payoff) <= ROUNDING * magnitude && !Number.isInteger(payoff) ? 0 : payoff + 0;
}
