// Sums that round little, and payoffs that are 0 but for rounding.

/** Kahan and Neumaier's summation, whose error does not grow with the number of terms. */
export class Sum {
  #rounded = 0;
  #lost = 0;

  static of(terms: readonly number[]): number {
    const sum = new Sum();
    for (const term of terms) sum.add(term);
    return sum.total;
  }

  add(term: number): void {
    const before = this.#rounded;
    const after = (this.#rounded += term);
    this.#lost += Math.abs(before) >= Math.abs(term) ? before - after + term : term - after + before;
  }

  get total(): number {
    return this.#rounded + this.#lost;
  }
}

/** A payoff below this part of the magnitude that it was computed at is the rounding of a 0, unless it is a whole number. */
const ROUNDING = 2 ** -46;

export function withoutNoise(payoff: number, magnitude: number): number {
  return Math.abs(payoff) <= ROUNDING * magnitude && !Number.isInteger(payoff) ? 0 : payoff + 0;
}
