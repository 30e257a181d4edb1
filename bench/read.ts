// The yardstick: one SIMD max pass over a table, on the solver's own threads.
import type { TableGame } from "../src/game/table.js";
import { runTask } from "../src/wasm/job.js";
import { cores } from "../src/wasm/platform.js";
import { readTask } from "../src/wasm/read.js";
import { Shards } from "../src/wasm/shards.js";

const READS = 3;

export function shardsOf({ storage }: TableGame): Shards {
  if (storage instanceof Shards) return storage;
  throw new Error("The table is too small to be held in shards.");
}

/** The quickest of a few reads. */
export async function tableReadSeconds(table: TableGame, threads = cores): Promise<number> {
  let least = Infinity;
  for (let i = 0; i < READS; i++) {
    const start = performance.now();
    await runTask(readTask, shardsOf(table).ref, { threads });
    least = Math.min(least, performance.now() - start);
  }
  return least / 1000;
}
