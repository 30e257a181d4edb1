// A table read, the unit in which the benchmarks measure a solve. It is here so that it runs on the same workers.
import { Shards, type ShardsRef } from "./shards.js";
import { tableKernels } from "./table-kernels.js";
import type { Task } from "./task.js";

const CHUNK_BITS = 18;

/** Outputs the largest value that the thread met. */
export const readTask: Task<ShardsRef, number> = {
  name: "read",
  async run(table, context) {
    const shards = Shards.open(table, context);
    const chunk = 2 ** Math.min(CHUNK_BITS, shards.bits);
    let largest = -Infinity;
    for (let first: number; (await context.proceed()) && (first = context.nextChunk() * chunk) < 2 ** shards.agents; ) {
      largest = Math.max(largest, tableKernels(shards.arenaOf(first)).largest(shards.ptrOf(first), chunk));
    }
    return largest;
  },
};
