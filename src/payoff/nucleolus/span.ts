// The linear span of some coalitions, as 0/1 vectors. A coalition in the span of the fixed ones has a fixed excess too.
// The arithmetic is modulo a prime, so no rounding decides what is in it.
import { Chance } from "../../numeric/chance.js";

/** The largest prime below 2^47, so that 64 residues add up exactly in a double. */
export const MODULUS = 2 ** 47 - 115;
const BIG_MODULUS = BigInt(MODULUS);

const times = (a: number, b: number): number => Number((BigInt(a) * BigInt(b)) % BIG_MODULUS);
const reduce = (sum: number): number => (sum < MODULUS ? sum : sum - MODULUS);

/** By Euclid's extended algorithm. */
function inverse(residue: number): number {
  let [a, b, u, v] = [MODULUS, residue, 0, 1];
  while (b > 0) [a, b, u, v] = [b, a % b, v, u - Math.floor(a / b) * v];
  return reduce(u + MODULUS);
}

/** The sum of the members' keys: 0 in the span that they are the keys of. */
export function sumKeys(keys: readonly number[], members: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < members.length; i++) sum = reduce(sum + keys[members[i]]);
  return sum;
}

export class Span {
  /** A basis of the vectors that are orthogonal to the span. */
  readonly #orthogonal: number[][];
  /** One such vector at random. A coalition outside the span is orthogonal to it with a chance of 1 in MODULUS. */
  readonly #keys: number[];

  constructor(agents: number) {
    const chance = new Chance(agents);
    this.#keys = Array.from({ length: agents }, () => Math.floor((chance.fraction() + chance.fraction() / 2 ** 30) * MODULUS) % MODULUS);
    this.#orthogonal = this.#keys.map((_, agent) => this.#keys.map((_, other) => Number(other === agent)));
  }

  /** A key for each agent, which describes the span as it is now. */
  get keys(): number[] {
    return [...this.#keys];
  }

  /** How many more dimensions it can gain. */
  get freedom(): number {
    return this.#orthogonal.length;
  }

  add(members: readonly number[]): void {
    const at = this.#orthogonal.findIndex((vector) => sumKeys(vector, members) !== 0);
    if (at < 0) return;
    const [pivot] = this.#orthogonal.splice(at, 1);
    const scale = MODULUS - inverse(sumKeys(pivot, members));
    for (const vector of [...this.#orthogonal, this.#keys]) {
      const sum = sumKeys(vector, members);
      if (sum === 0) continue;
      const factor = times(sum, scale);
      pivot.forEach((entry, agent) => entry && (vector[agent] = reduce(vector[agent] + times(factor, entry))));
    }
  }
}
