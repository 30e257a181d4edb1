// Hands out the chunks of a job to one thread, and keeps count, so that the job can account for every chunk.
import { type ChunkTally, NEXT_CHUNK } from "./task.js";

export function countChunks(control: Int32Array, chunks: number): { nextChunk: () => number; tally: ChunkTally } {
  const tally = { taken: 0, finished: 0 };
  let current = Infinity;
  function nextChunk(): number {
    if (current < chunks) tally.finished++;
    tally.taken++;
    return (current = Atomics.add(control, NEXT_CHUNK, 1));
  }
  return { nextChunk, tally };
}
