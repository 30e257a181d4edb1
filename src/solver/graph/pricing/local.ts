// Pricing by short tabu searches, which find most columns and prove nothing.
import { runTask } from "../../../wasm/job.js";
import type { Task } from "../../../wasm/task.js";
import type { Run } from "../../run/run.js";
import { graphKernels } from "../kernels.js";
import { readStreams, rowBytes } from "../regions.js";
import type { Prices } from "./master.js";
import type { ScaledGraph } from "./scaled-graph.js";
import type { WorkspaceRef } from "./workspace.js";

interface TabuOrder {
  ref: WorkspaceRef;
  prices: Prices;
  /** The coalitions to start from, as a stream, and where each chunk of them begins. */
  starts: Uint16Array;
  chunks: number[];
  patience: number;
  seed: number;
}

const STARTS_PER_CHUNK = 16;

/** Rough nanoseconds for one step. */
function stepWork(items: number): number {
  return 40 + items / 3;
}

export const tabuTask: Task<TabuOrder, { found: Uint16Array; steps: number }> = {
  name: "tabu",
  async run({ ref, prices, starts, chunks, patience, seed }, context) {
    const { memory, at, scratch, items } = ref;
    const kernels = graphKernels(context.open(memory));
    const own = at.scratch + context.index * scratch.bytes;
    const row = rowBytes(items);
    new Float32Array(memory.buffer, own + scratch.ups, row / 4).fill(Infinity).set(prices.items);
    kernels.describeTabu(at.floats, row, own + scratch.ups, at.sizes, own + scratch.stack, ref.minSize, ref.maxSize, seed + context.index);
    const coalition = new Uint16Array(memory.buffer, own + scratch.hits, items + 1);
    const found: number[] = [];
    let steps = 0;
    for (let chunk: number; (await context.proceed()) && (chunk = context.nextChunk()) < chunks.length - 1; ) {
      for (let from = chunks[chunk]; from < chunks[chunk + 1]; from += 1 + starts[from]) {
        for (let i = 0; i <= starts[from]; i++) coalition[i] = starts[from + i];
        steps += kernels.runTabu(coalition.byteOffset, patience, prices.charge, coalition.byteOffset);
        for (let i = 0; i <= coalition[0]; i++) found.push(coalition[i]);
      }
    }
    return { found: Uint16Array.from(found), steps };
  },
};

/** From each start, the best coalition near it, if that scores more than its price. The prices are whole numbers. */
export async function priceLocally(
  scaled: ScaledGraph,
  prices: Prices,
  from: readonly ArrayLike<number>[],
  patience: number,
  run: Run,
): Promise<{ found: Uint16Array[]; work: number }> {
  const { ref } = scaled;
  const starts = new Uint16Array(from.reduce((sum, { length }) => sum + length + 1, 0));
  const chunks: number[] = [];
  let end = 0;
  for (const [index, items] of from.entries()) {
    if (index % STARTS_PER_CHUNK === 0) chunks.push(end);
    starts[end] = items.length;
    starts.set(items, end + 1);
    end += items.length + 1;
  }
  const threads = Math.min(ref.threads, run.threadsFor(2 * (from.length * patience + end) * stepWork(ref.items)));
  const order = { ref, prices, starts, chunks: [...chunks, end], patience, seed: run.counts.rounds ?? 0 };
  const outputs = await runTask(tabuTask, order, { threads, stopped: () => run.stopped() });
  return { found: [...readStreams(outputs.map(({ found }) => found))], work: (outputs.reduce((sum, { steps }) => sum + steps, 0) * stepWork(ref.items)) / threads };
}
