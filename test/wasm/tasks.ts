// Tasks for the tests of jobs. Bundled as a worker, this file serves them.
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, threadId } from "node:worker_threads";
import { InputError } from "../../src/errors.js";
import { serve } from "../../src/wasm/serve.js";

/** The cells of `counters`: how many threads have started, and how many of them have returned. */
export const [STARTED, ENDED] = [0, 1];
export const newCounters = () => new Int32Array(new SharedArrayBuffer(8));

const MISHAPS = {
  exit: () => process.exit(3),
  crash: () => setTimeout(() => { throw new Error("a stray exception"); }),
  throw: () => { throw new RangeError("out of range"); },
  refuse: () => { throw new InputError("bad input"); },
  chatter: () => [{ "watch:import": [] }, "ready", null, { kind: "done", output: { claimed: [] } }].forEach((stray) => parentPort.postMessage(stray)),
  block: () => Atomics.wait(newCounters(), 0, 0),
};

/**
 * Takes chunks until none is left, once `threads` threads have started. The thread with the index `victim` meets the mishap.
 * With `abandon`, a thread takes so many chunks and returns in the middle of the last.
 */
export const chunkTask = {
  name: "chunks",
  async run({ chunks = Infinity, threads = 1, counters = newCounters(), mishap, victim, abandon = 0 }, context) {
    Atomics.add(counters, STARTED, 1);
    while (Atomics.load(counters, STARTED) < threads) await sleep(1);
    if (context.index === victim) MISHAPS[mishap]();
    const claimed = [];
    for (let i = 0; i < abandon; i++) claimed.push(context.nextChunk());
    if (abandon > 0) return { claimed };
    for (let chunkIndex; (await context.proceed()) && (chunkIndex = context.nextChunk()) < chunks; await sleep(1)) {
      claimed.push(chunkIndex);
      context.post(chunkIndex);
    }
    Atomics.add(counters, ENDED, 1);
    return { index: context.index, threadId, claimed };
  },
};

if (!isMainThread && globalThis.SERVE_TASKS) serve([chunkTask]);
