// Sums that lose nothing, so that terms which cancel leave the small ones whole.

/** What `sum`, which is a + b, has rounded off. An infinite sum has lost nothing. */
function roundedOff(a: number, b: number, sum: number): number {
  if (!Number.isFinite(sum)) return 0;
  return Math.abs(a) < Math.abs(b) ? a - (sum - b) : b - (sum - a);
}

function roundUp(sum: number, isExact: boolean): number {
  if (Number.isNaN(sum)) return Infinity;
  return isExact || !Number.isFinite(sum) ? sum : sum + Number.EPSILON * Math.abs(sum);
}

/** An exact sum, held as ascending parts whose digits do not overlap (Shewchuk's expansion). */
export class Sum {
  readonly #parts: number[] = [];
  #count = 0;

  constructor(terms: Iterable<number> = []) {
    for (const term of terms) this.add(term);
  }

  static of(terms: Iterable<number>): number {
    return new Sum(terms).total;
  }

  add(term: number): void {
    if (term === 0) return;
    const parts = this.#parts;
    let kept = 0;
    for (let i = 0; i < this.#count; i++) {
      const sum = term + parts[i];
      const error = roundedOff(term, parts[i], sum);
      if (error !== 0) parts[kept++] = error;
      term = sum;
    }
    if (term !== 0) parts[kept++] = term;
    this.#count = kept;
  }

  /** Right to its last digit. */
  get total(): number {
    let total = 0;
    for (let i = 0; i < this.#count; i++) total += this.#parts[i];
    return total;
  }

  /** The total, rounded up unless it is exact. */
  get ceiling(): number {
    return roundUp(this.total, this.#count <= 1);
  }
}

/** A sum, rounded up. */
export function sumUp(terms: Iterable<number>): number {
  return new Sum(terms).ceiling;
}

/** The same for two terms. */
export function addUp(a: number, b: number): number {
  const sum = a + b;
  return roundUp(sum, sum - a === b && sum - b === a);
}

/** A row of exact sums, which takes more memory than a row of numbers only once an addition rounds. */
export class Sums {
  readonly #rounded: number[];
  #lost: Sums | undefined;

  constructor(length: number) {
    this.#rounded = Array<number>(length).fill(0);
  }

  add(index: number, term: number): void {
    const before = this.#rounded[index];
    const error = roundedOff(before, term, (this.#rounded[index] += term));
    if (error !== 0) (this.#lost ??= new Sums(this.#rounded.length)).add(index, error);
  }

  total(index: number): number {
    return this.#lost ? Sum.of(this.#terms(index)) : this.#rounded[index];
  }

  /** For a row that gets no more terms. */
  get totals(): number[] {
    return this.#lost ? this.#rounded.map((_, index) => this.total(index)) : this.#rounded;
  }

  #terms(index: number): number[] {
    return [this.#rounded[index], ...(this.#lost ? this.#lost.#terms(index) : [])];
  }
}
