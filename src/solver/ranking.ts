import type { Sign } from "../game/values.js";

/** A structure counts as better only by more than this part of the answer's score. The promise to users is 1e-11. */
export const TOLERANCE = 4e-12;
/** Values cancel where their summed magnitudes are more than this many times their sum. */
export const CANCELLING = 64;

/** A coalition in a structure, with its value as the game gives it. */
export interface Part {
  members: number[];
  value: number;
}

export interface Ranked {
  parts: Part[];
  score: number;
  /** The summed magnitudes of the parts' values, which is the scale of the sum's rounding. */
  magnitude: number;
  key: string;
}

/** The sum of finite terms to its last digit. It is held as parts that do not overlap, each the rounding error of the next. */
function exactSum(terms: readonly number[]): number {
  let parts: number[] = [];
  for (let sum of terms) {
    const errors: number[] = [];
    for (const part of parts) {
      const rounded = sum + part;
      const error = Math.abs(sum) < Math.abs(part) ? sum - (rounded - part) : part - (rounded - sum);
      if (error !== 0) errors.push(error);
      sum = rounded;
    }
    parts = [...errors, sum];
  }
  return parts.reduce((sum, part) => sum + part, 0);
}

/** Sums the scores of a structure's coalitions. Where they cancel, a plain sum would lose the small ones. */
export function sumScores(scores: readonly number[]): { score: number; magnitude: number } {
  let score = 0;
  let magnitude = 0;
  for (const term of scores) {
    score += term;
    magnitude += Math.abs(term);
  }
  return { score: magnitude > CANCELLING * Math.abs(score) ? exactSum(scores) : score, magnitude };
}

/** The best distinct structures met so far, best first. */
export class Ranking {
  readonly entries: Ranked[] = [];
  readonly #keys = new Set<string>();

  constructor(
    readonly capacity: number,
    readonly sign: Sign,
  ) {}

  /** The structure that a newcomer has to beat, once the ranking is full. */
  get last(): Ranked | undefined {
    return this.entries[this.capacity - 1];
  }

  /**
   * Only a structure that scores more than this matters, where every score is a multiple of `grain` (or 0). The margin
   * comes from the score, which no magnitude is below, so it suits every rank and whatever takes a rank later.
   */
  cutoff(grain: number): number {
    const { last } = this;
    return last ? last.score + Math.max(TOLERANCE * Math.abs(last.score), 0.99 * grain) : -Infinity;
  }

  /** The highest score within the tolerance of every rank, by that rank's own magnitude up to `most` times its score. */
  tolerated(most?: number): number {
    const scale = ({ score, magnitude }: Ranked): number => (most === undefined ? magnitude : Math.min(magnitude, most * Math.abs(score)));
    return this.entries.reduce((least, entry) => Math.min(least, entry.score + TOLERANCE * scale(entry)), Infinity);
  }

  /** Whether the ranking is full and tolerates this score. */
  isNear(ceiling: number, most?: number): boolean {
    const { last } = this;
    return last !== undefined && ceiling <= last.score + TOLERANCE * last.magnitude && ceiling <= this.tolerated(most);
  }

  /** Returns whether the structure enters the ranking. If so, `check` sees it first. */
  add(given: readonly Part[], check?: (entry: Ranked) => void): boolean {
    const parts = given.map(({ members, value }) => ({ members: members.toSorted((a, b) => a - b), value }));
    parts.sort((a, b) => a.members[0] - b.members[0]);
    const { score, magnitude } = sumScores(parts.map(({ value }) => this.sign * value));
    if (!(score > (this.last?.score ?? -Infinity))) return false;
    const key = this.capacity === 1 ? String(score) : parts.map(({ members }) => members.join()).join(" ");
    if (this.#keys.has(key)) return false;
    const entry = { parts, score, magnitude, key };
    check?.(entry);
    this.#keys.add(key);
    let rank = 0;
    for (let below = this.entries.length; rank < below; ) {
      const middle = (rank + below) >> 1;
      if (this.entries[middle].score >= score) rank = middle + 1;
      else below = middle;
    }
    this.entries.splice(rank, 0, entry);
    if (this.entries.length > this.capacity) this.#keys.delete(this.entries.pop()!.key);
    return true;
  }
}
