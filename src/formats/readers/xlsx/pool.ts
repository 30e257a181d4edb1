// The texts of a workbook, by number. Joined in blocks, they take less memory, and keep no XML alive as its slices would.

const BLOCK_TEXTS = 2 ** 8;

export class TextPool {
  readonly #blocks: string[] = [];
  /** Where each text ends in its block. */
  readonly #ends: number[] = [];
  #unjoined: string[] = [];

  get count(): number {
    return this.#ends.length;
  }

  add(text: string): number {
    const index = this.count;
    this.#ends.push(this.#startOf(index) + text.length);
    if (this.#unjoined.push(text) === BLOCK_TEXTS) {
      this.#blocks.push(this.#unjoined.join(""));
      this.#unjoined = [];
    }
    return index;
  }

  at(index: number): string {
    return this.#blocks[Math.floor(index / BLOCK_TEXTS)]?.slice(this.#startOf(index), this.#ends[index]) ?? this.#unjoined[index % BLOCK_TEXTS];
  }

  #startOf(index: number): number {
    return index % BLOCK_TEXTS === 0 ? 0 : this.#ends[index - 1];
  }
}
