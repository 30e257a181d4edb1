// The values met so far: a hash table of fixed size, which threads share without locks.
import { sharedBuffer } from "../../dcvc/store.js";
import { ListedGame } from "../../game/listed.js";
import { Chance } from "../../numeric/chance.js";

export interface CacheMemory {
  /** The two counters below. */
  counters: Int32Array;
  /** A random number for each agent. A coalition's hash is their sum. */
  keys: Int32Array;
  /** Open addressing, at most half full. A cell holds 0, or one more than the word at which its record starts. */
  cells: Int32Array;
  /** Records in words of 8 bytes: a value, and then the size and the members at two bytes each. */
  words: Float64Array;
}

const RECORDS = 0;
const WORDS = 1;

const wordsFor = (size: number): number => 2 + (size >> 2);

export class ValueCache {
  readonly #counters: Int32Array;
  readonly #keys: Int32Array;
  readonly #cells: Int32Array;
  readonly #words: Float64Array;
  readonly #shorts: Uint16Array;

  constructor(readonly memory: CacheMemory) {
    this.#counters = memory.counters;
    this.#keys = memory.keys;
    this.#cells = memory.cells;
    this.#words = memory.words;
    this.#shorts = new Uint16Array(memory.words.buffer);
  }

  /** At most the bytes that each coalition of this size takes. */
  static bytesFor(size: number): number {
    return 16 + 8 * wordsFor(size);
  }

  /** A cache that is sure to hold so many coalitions of up to this size. */
  static allocate(agents: number, coalitions: number, size: number): ValueCache {
    const chance = new Chance(0);
    return new ValueCache({
      counters: new Int32Array(sharedBuffer(8)),
      keys: new Int32Array(agents).map(() => chance.below(2 ** 32)),
      cells: new Int32Array(sharedBuffer(8 * 2 ** Math.ceil(Math.log2(coalitions)))),
      words: new Float64Array(sharedBuffer(8 * coalitions * wordsFor(size))),
    });
  }

  /** From 0 to 1, at which it takes no more. */
  get fullness(): number {
    return Math.max((2 * this.#counters[RECORDS]) / this.#cells.length, this.#counters[WORDS] / this.#words.length);
  }

  /** About how many members its coalitions have in all. */
  get memberCount(): number {
    return 4 * (this.#counters[WORDS] - this.#counters[RECORDS]);
  }

  /** NaN if the value is not known. The members are ascending. */
  get(members: readonly number[]): number {
    const found = this.#find(members);
    return found > 0 ? this.#words[found - 1] : NaN;
  }

  /** The record is written before a cell points to it. Of two threads that want one cell, the second loses its record. */
  add(members: readonly number[], value: number): void {
    const found = this.#find(members);
    if (found > 0 || this.fullness >= 1) return;
    const length = wordsFor(members.length);
    const start = Atomics.add(this.#counters, WORDS, length);
    if (start + length > this.#words.length || 2 * Atomics.add(this.#counters, RECORDS, 1) >= this.#cells.length) return;
    const shorts = this.#shorts;
    this.#words[start] = value;
    shorts[4 * start + 4] = members.length;
    for (let i = 0; i < members.length; i++) shorts[4 * start + 5 + i] = members[i];
    Atomics.compareExchange(this.#cells, -found, 0, start + 1);
  }

  /** Only while no other thread uses the cache, as with `toList`. */
  clear(): void {
    this.#counters.fill(0);
    this.#cells.fill(0);
  }

  toList(names: readonly string[]): ListedGame {
    const shorts = this.#shorts;
    const cells = this.#cells.filter((cell) => cell > 0);
    const starts = new Uint32Array(cells.length + 1);
    cells.forEach((cell, entry) => (starts[entry + 1] = starts[entry] + shorts[4 * cell]));
    const members = new Uint16Array(starts[cells.length]);
    const values = new Float64Array(cells.length);
    cells.forEach((cell, entry) => {
      values[entry] = this.#words[cell - 1];
      for (let to = starts[entry], from = 4 * cell + 1; to < starts[entry + 1]; ) members[to++] = shorts[from++];
    });
    return new ListedGame(names, false, starts, members, values);
  }

  /** What the coalition's cell holds, or else minus the index of the free cell for it. Members are compared, so no two coalitions are ever confused. */
  #find(members: readonly number[]): number {
    const cells = this.#cells;
    const shorts = this.#shorts;
    const size = members.length;
    const keys = this.#keys;
    let hash = 0;
    for (let i = 0; i < size; i++) hash = (hash + keys[members[i]]) | 0;
    for (let index = hash >>> (Math.clz32(cells.length) + 1); ; index = (index + 1) & (cells.length - 1)) {
      const cell = Atomics.load(cells, index);
      if (cell === 0) return -index | 0;
      if (shorts[4 * cell] !== size) continue;
      let same = 0;
      while (same < size && shorts[4 * cell + 1 + same] === members[same]) same++;
      if (same === size) return cell;
    }
  }
}
