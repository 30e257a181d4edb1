// Lays out an arena for the kernels of a graph game.
import { Arena, DATA_PTR } from "../../wasm/arena.js";

/** The bytes of a row: four for each item, in whole vectors. */
export function rowBytes(items: number): number {
  return 16 * Math.ceil(items / 4);
}

/** Threads that write to one cache line slow each other down. */
export function wholeLines(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}

/** Borrows an arena with a region of each of these sizes, and tells where each starts. */
export function borrowRegions<Name extends string>(sizes: Record<Name, number>): { arena: Arena; at: Record<Name, number> } {
  const at = { ...sizes };
  let end = DATA_PTR;
  for (const name in sizes) [at[name], end] = [end, end + wholeLines(sizes[name])];
  return { arena: Arena.borrow(end - DATA_PTR), at };
}

/** The scratch of all threads together stays within this. */
const MAX_SCRATCH_BYTES = 2 ** 28;

export function threadsWithin(threads: number, bytesEach: number): number {
  return Math.max(Math.min(threads, 2), Math.min(threads, Math.floor(MAX_SCRATCH_BYTES / bytesEach)));
}

/** The coalitions of some streams, each in ascending order. */
export function* readStreams(streams: readonly Uint16Array[]): Generator<Uint16Array> {
  for (const stream of streams) {
    for (let at = 0; at < stream.length; at += 1 + stream[at]) if (stream[at] > 0) yield stream.subarray(at + 1, at + 1 + stream[at]).sort();
  }
}

/** About the most memory that solving a graph takes, beside the game: a few matrices, and scratch for each thread. */
export function graphBytes(agents: number, threads: number): number {
  return agents ** 2 * (28 + 4 * threadsWithin(threads, 4 * agents ** 2)) + agents * 2 ** 14;
}
