import type { Sign } from "../../game/values.js";
import { Sum } from "../../numeric/sum.js";

/** A structure counts as better only by more than this part of the answer's score. The promise to users is 1e-11. */
export const TOLERANCE = 4e-12;
/** Values cancel where their summed magnitudes are more than this many times their sum. */
export const CANCELLING = 64;

/** A coalition in a structure, with its value as the game gives it. */
export interface Part {
  members: number[];
  value: number;
}

/** A structure, packed, since ten thousand of them as objects would keep the garbage collector busy for seconds. */
export class Ranked {
  /** For each coalition, its size and then its members. */
  readonly #stream: Uint16Array;
  readonly #values: number[];

  /** `magnitude` is the summed magnitudes of the parts' values, which is the scale of the sum's rounding. */
  constructor(
    parts: readonly Part[],
    readonly score: number,
    readonly magnitude: number,
  ) {
    this.#values = parts.map(({ value }) => value);
    this.#stream = new Uint16Array(parts.reduce((length, { members }) => length + 1 + members.length, 0));
    let at = 0;
    for (const { members } of parts) {
      this.#stream[at++] = members.length;
      for (const agent of members) this.#stream[at++] = agent;
    }
  }

  /** A fresh copy, in order of first member. */
  get parts(): Part[] {
    let at = 0;
    return this.#values.map((value) => {
      const members = Array<number>(this.#stream[at++]);
      for (let i = 0; i < members.length; i++) members[i] = this.#stream[at++];
      return { members, value };
    });
  }

  get key(): string {
    return this.#stream.join();
  }
}

function inOrder(part: Part): Part {
  const { members } = part;
  return members.every((agent, i) => i === 0 || members[i - 1] < agent) ? part : { ...part, members: members.toSorted((a, b) => a - b) };
}

/** Sums the scores of a structure's coalitions. Where they cancel, a plain sum would lose the small ones. */
export function sumScores(scores: readonly number[]): { score: number; magnitude: number } {
  let score = 0;
  let magnitude = 0;
  for (const term of scores) {
    score += term;
    magnitude += Math.abs(term);
  }
  return { score: magnitude > CANCELLING * Math.abs(score) ? Sum.of(scores) : score, magnitude };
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
  add(given: readonly Part[], check?: (entry: Ranked, parts: readonly Part[]) => void): boolean {
    const parts = given.map(inOrder).sort((a, b) => a.members[0] - b.members[0]);
    const { score, magnitude } = sumScores(parts.map(({ value }) => this.sign * value));
    if (!(score > (this.last?.score ?? -Infinity))) return false;
    const entry = new Ranked(parts, score, magnitude);
    const { key } = entry;
    // A noisy function may give the best structure a better value the next time.
    if (this.capacity > 1 && this.#keys.has(key)) return false;
    check?.(entry, parts);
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
