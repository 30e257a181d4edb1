// Fills shards from a source, on threads.
import { BLOCK_BITS } from "../../assembly/layout.js";
import { runChunks } from "../wasm/job.js";
import { Shards, type ShardsRef } from "../wasm/shards.js";
import type { Task } from "../wasm/task.js";
import type { Watch } from "./game.js";
import { openSource, type SourceSpec } from "./source.js";
import type { Source } from "./source-interface.js";

const CHUNK_BITS = 16;
/** Below this, waking a worker costs more than it saves. */
const MIN_THREADED_AGENTS = 20;

export const fillTask: Task<{ spec: SourceSpec; table: ShardsRef }, void, number> = {
  name: "fill",
  async run({ spec, table }, context) {
    const shards = Shards.open(table, context);
    const sources: Source[] = [];
    const chunk = 2 ** Math.min(CHUNK_BITS, shards.bits);
    const bits = Math.min(spec.kind === "file" ? CHUNK_BITS : BLOCK_BITS, shards.bits);
    const total = 2 ** shards.agents;
    for (let first: number; (await context.proceed()) && (first = context.nextChunk() * chunk) < total; ) {
      const source = (sources[first >>> shards.bits] ??= await openSource(spec, shards.arenaOf(first)));
      for (let mask = first; mask < first + chunk; mask += 2 ** bits) source.fill(shards.ptrOf(mask), mask, bits);
      if (context.index === 0) context.post((first + chunk) / total);
    }
  },
};

/** Resolves with false if it was stopped. */
export async function fillTable(spec: SourceSpec, shards: Shards, watch: Watch): Promise<boolean> {
  const outputs = await runChunks(fillTask, { spec, table: shards.ref }, {
    chunks: 2 ** (shards.agents - Math.min(CHUNK_BITS, shards.bits)),
    threads: shards.agents >= MIN_THREADED_AGENTS || shards.arenas.length > 1 ? watch.threads : 1,
    stopped: () => watch.stopped(),
    onMessage: (fraction) => watch.advance(fraction),
  });
  return outputs !== null;
}
