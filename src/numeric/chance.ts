import { requireInteger } from "../errors.js";

/** Seeded draws, by SplitMix32, that are the same on every platform. */
export class Chance {
  #state: number;

  constructor(seed: number) {
    requireInteger("The seed", seed, 0, Number.MAX_SAFE_INTEGER);
    this.#state = Math.imul(seed, 0x85ebca6b) ^ Math.floor(seed / 2 ** 32);
  }

  /** In [0, 1). */
  fraction(): number {
    let mixed = (this.#state = (this.#state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** The numbers below `count`, in random order. */
  permutation(count: number): number[] {
    const order: number[] = [];
    for (let i = 0; i < count; i++) {
      const place = this.below(i + 1);
      order[i] = order[place];
      order[place] = i;
    }
    return order;
  }
}
