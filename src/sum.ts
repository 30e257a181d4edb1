/** A sum that keeps what each addition rounds off, so that terms which cancel leave the small ones whole. */
export class Sum {
  #rounded = 0;
  #lost = 0;

  static of(terms: Iterable<number>): number {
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

  /** The total, rounded up unless it is exact. */
  get ceiling(): number {
    const { total } = this;
    return this.#lost === 0 ? total : total + Number.EPSILON * Math.abs(total);
  }
}

/** A sum, rounded up. */
export function addUp(a: number, b: number): number {
  const sum = a + b;
  return !Number.isFinite(sum) || (sum - a === b && sum - b === a) ? sum : sum + Number.EPSILON * Math.abs(sum);
}
