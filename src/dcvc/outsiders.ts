// Shares in which no agent computes a coalition that it belongs to. Worker i is agent i.
//
// The coalitions are dealt to the workers in turn, one necklace after another, so counts differ by at most 1. The d
// rotations of a necklace go to d workers in a row, and each takes the one that starts just after its own place on the
// circle, which leaves it out. Those places are in a row too, so the rotations differ.
import { countOf, type SubList } from "./lists.js";
import { type Necklace, necklacesOf } from "./necklaces.js";

export class OutsiderDivision {
  /** The number of coalitions in all shares. */
  readonly count: bigint;
  /** The worker who is next in line. */
  readonly nextTurn: number;
  /** Whether the coalition of all available agents is wanted, but every worker is in it. */
  readonly leavesGrand: boolean;
  readonly #sizes: number[];
  readonly #turn: number;
  /** For each worker and one more, how many of those before it are available agents. */
  readonly #placesBefore = [0];

  /** `available` ascends, and each of them is a worker. */
  constructor(
    lists: readonly SubList[],
    readonly available: readonly number[],
    readonly workers: number,
    turn: number,
  ) {
    const before = this.#placesBefore;
    for (let worker = 0; worker < workers; worker++) before.push(before[worker] + Number(available[before[worker]] === worker));
    const smaller = lists.filter(({ size }) => size < available.length);
    const grand = lists.slice(smaller.length);
    this.leavesGrand = grand.length > 0 && workers === available.length;
    // Otherwise it is dealt first, and the turn moves on to a worker who is not in it.
    const dealt = this.leavesGrand ? smaller : [...grand, ...smaller];
    if (dealt.length > smaller.length) while (this.#isAvailable(turn)) turn = (turn + 1) % workers;
    this.#turn = turn;
    this.#sizes = dealt.map(({ size }) => size);
    this.count = countOf(dealt);
    this.nextTurn = Number((BigInt(turn) + this.count) % BigInt(workers));
  }

  countOf(worker: number): bigint {
    return (this.count + BigInt(this.workers - 1 - this.#wait(worker, this.#turn))) / BigInt(this.workers);
  }

  *coalitionsOf(worker: number): Generator<number[]> {
    let turn = this.#turn;
    for (const size of this.#sizes) {
      for (const necklace of necklacesOf(this.available.length, size)) {
        if (this.#wait(worker, turn) < necklace.period) yield this.#rotate(necklace, this.#placeOf(worker, turn, necklace.period) + 1);
        turn = (turn + necklace.period) % this.workers;
      }
    }
  }

  #isAvailable(worker: number): boolean {
    return this.#placesBefore[worker + 1] > this.#placesBefore[worker];
  }

  /** How many workers come before this one, from the turn on. */
  #wait(worker: number, turn: number): number {
    return (worker - turn + this.workers) % this.workers;
  }

  /** A worker who is not an available agent is in no coalition, and takes a place after those of the others in its row. */
  #placeOf(worker: number, turn: number, period: number): number {
    if (this.#isAvailable(worker)) return this.#placesBefore[worker];
    const placesUpTo = (end: number): number => this.#placesBefore[end % this.workers] + (end < this.workers ? 0 : this.available.length);
    const wait = this.#wait(worker, turn);
    return placesUpTo(turn + period) + wait - (placesUpTo(turn + wait) - placesUpTo(turn));
  }

  #rotate({ gaps }: Necklace, start: number): number[] {
    const { available } = this;
    const [members, wrapped]: number[][] = [[], []];
    let place = start % available.length;
    for (const gap of gaps) {
      (place < available.length ? members : wrapped).push(available[place % available.length]);
      place += gap;
    }
    return wrapped.concat(members);
  }
}
