// Tasks for the tests of jobs. Bundled as a worker, this file serves them.
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, threadId } from "node:worker_threads";
import { InputError } from "../../src/errors.js";
import { serve } from "../../src/wasm/serve.js";

/** The cells of `counters`: how many lanes have started, and how many of them have returned. */
export const [STARTED, ENDED] = [0, 1];
export const newCounters = () => new Int32Array(new SharedArrayBuffer(8));

const MISHAPS = {
  exit: () => process.exit(3),
  crash: () => setTimeout(() => { throw new Error("a stray exception"); }),
  throw: () => { throw new RangeError("out of range"); },
  refuse: () => { throw new InputError("bad input"); },
  block: () => Atomics.wait(newCounters(), 0, 0),
};

/** Claims tickets until none is left, once `lanes` lanes have started. The lane with the index `victim` meets the mishap. */
export const ticketTask = {
  name: "tickets",
  async run({ tickets = Infinity, lanes = 1, counters = newCounters(), mishap, victim }, context) {
    Atomics.add(counters, STARTED, 1);
    while (Atomics.load(counters, STARTED) < lanes) await sleep(1);
    if (context.index === victim) MISHAPS[mishap]();
    const claimed = [];
    for (let chunkIndex; (await context.proceed()) && (chunkIndex = context.nextChunk()) < tickets; await sleep(1)) {
      claimed.push(chunkIndex);
      context.post(chunkIndex);
    }
    Atomics.add(counters, ENDED, 1);
    return { index: context.index, threadId, claimed };
  },
};

if (!isMainThread && globalThis.SERVE_TASKS) serve([ticketTask]);
