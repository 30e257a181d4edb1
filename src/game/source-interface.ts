// What a game that computes its values on demand offers to the solver in place of a table.

/** The most agents of a game that is scanned without a table. */
export const MAX_SOURCE_AGENTS = 40;

/** `fill` and `value` agree bit for bit. Both may return NaN or infinities: the caller checks. */
export interface Source {
  /**
   * Writes the values of the 2^bits masks from `first` on to `ptr`. `bits` is at most BLOCK_BITS (a file has no such
   * limit) and at most the number of agents, `first` is a multiple of 2^bits, and the empty coalition gets 0.
   */
  fill(ptr: number, first: number, bits: number): void;
  value(mask: number): number;
}
