import { fileURLToPath } from "node:url";
import { threadId } from "node:worker_threads";
import { buildSync } from "esbuild";
import { expect, test, vi } from "vitest";
import { InputError } from "../../src/errors.js";
import { Arena } from "../../src/wasm/arena.js";
import { runChunks, runTask } from "../../src/wasm/job.js";
import { MAX_THREADS } from "../../src/wasm/platform.js";
import { ENDED, newCounters, STARTED, chunkTask } from "./tasks.js";

const worker = vi.hoisted(() => ({ source: "" }));
vi.mock("../../build/embedded/worker.js", () => ({
  get workerSource() {
    return worker.source;
  },
}));
const entryPoints = [fileURLToPath(new URL("tasks.ts", import.meta.url))];
worker.source = buildSync({ entryPoints, bundle: true, write: false, platform: "node", define: { "globalThis.SERVE_TASKS": "true" } }).outputFiles[0].text;

/** Makes the threads wait for each other, so that all of them take part. */
const together = (threads) => ({ threads, counters: newCounters() });
const upTo = (count) => [...Array(count).keys()];
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const claimedBy = (outputs) => sorted(outputs.flatMap(({ claimed }) => claimed));

async function expectPoolWorks() {
  expect(claimedBy(await runTask(chunkTask, { chunks: 10, ...together(2) }, { threads: 2, offload: true }))).toEqual(upTo(10));
}

test.each([[1, false], [3, false], [1, true], [3, true]])("%i threads (offload: %s) take each chunk once", async (threads, offload) => {
  const messages = [];
  const outputs = await runTask(chunkTask, { chunks: 40, ...together(threads) }, { threads, offload, onMessage: (chunkIndex) => messages.push(chunkIndex) });
  expect([claimedBy(outputs), sorted(messages)]).toEqual([upTo(40), upTo(40)]);
  expect(sorted(outputs.map(({ index }) => index))).toEqual(upTo(threads));
  expect(new Set(outputs.map((output) => output.threadId)).size).toBe(threads);
  expect(outputs.some((output) => output.threadId === threadId)).toBe(!offload);
});

test.each([[1, false], [2, false], [2, true]])("%i threads (offload: %s) stop when told", async (threads, offload) => {
  let heard = 0;
  const outputs = await runTask(chunkTask, together(threads), { threads, offload, onMessage: () => heard++, stopped: () => heard >= 5 });
  expect(heard).toBeGreaterThanOrEqual(5);
  // An offloaded thread that is slow to stop loses its output.
  if (!offload) expect(claimedBy(outputs)).toEqual(upTo(heard));
});

test("what a worker posts on its usual channel is not taken for a reply", async () => {
  for (let job = 0; job < 2; job++) {
    expect(claimedBy(await runTask(chunkTask, { chunks: 10, mishap: "chatter", victim: 0 }, { threads: 1, offload: true }))).toEqual(upTo(10));
  }
});

test.each([[1, false], [2, false], [1, true]])("%i threads (offload: %s) give outputs only once every chunk is finished", async (threads, offload) => {
  const options = { chunks: 6, threads, offload };
  expect(claimedBy(await runChunks(chunkTask, { chunks: 6 }, options))).toEqual(upTo(6));
  expect(await runChunks(chunkTask, {}, { ...options, chunks: 1e9, stopped: () => true })).toBe(null);
  await expect(runChunks(chunkTask, { chunks: 4 }, { ...options, chunks: 9 })).rejects.toThrow("ended with 4 of its 9 chunks finished");
  await expect(runChunks(chunkTask, { abandon: 6 / threads, ...together(threads) }, options)).rejects.toThrow(`${6 - threads} of its 6 chunks`);
});

test("a worker that is stuck is ended once the job is stopped, and no memory that it may write to is used again", async () => {
  const arena = Arena.borrow(0);
  arena.recycle();
  expect(Arena.borrow(0) === arena).toBe(true);
  const counters = newCounters();
  const stopped = () => Atomics.load(counters, STARTED) === 1;
  expect(await runTask(chunkTask, { counters, mishap: "block", victim: 0 }, { threads: 1, offload: true, stopped })).toEqual([]);
  arena.recycle();
  expect(Arena.borrow(0) === arena).toBe(false);
  await expectPoolWorks();
});

test.each([
  ["exit", 1, Error, /A worker thread died in the middle of its work: it exited with code 3/],
  ["crash", 1, Error, /A worker thread died in the middle of its work: .*a stray exception/],
  ["throw", 1, Error, /^out of range$/],
  ["throw", 0, RangeError, /^out of range$/],
  ["refuse", 1, InputError, /^bad input$/],
])("%s in thread %i fails the job, after the other threads have ended", async (mishap, victim, type, message) => {
  const counters = newCounters();
  const error = await runTask(chunkTask, { threads: 3, counters, mishap, victim }, { threads: 3 }).catch((thrown) => thrown);
  expect(error.constructor).toBe(type);
  expect(error.message).toMatch(message);
  expect(counters[ENDED]).toBe(2);
  await expectPoolWorks();
});

test("the death of a job's only worker fails it", async () => {
  await expect(runTask(chunkTask, { mishap: "exit", victim: 0 }, { threads: 1, offload: true })).rejects.toThrow("A worker thread died");
});

test.each(["onMessage", "stopped"])("an exception in %s fails the job", async (callback) => {
  const fail = () => {
    throw new Error("from the caller");
  };
  for (const options of [{ threads: 1 }, { threads: 2 }, { threads: 2, offload: true }]) {
    await expect(runTask(chunkTask, {}, { ...options, [callback]: fail })).rejects.toThrow("from the caller");
  }
});

test("a task that workers do not know, or an input that cannot reach them, fails the job", async () => {
  await expect(runTask({ name: "unknown" }, null, { threads: 2, offload: true })).rejects.toThrow("no task named unknown");
  await expect(runTask(chunkTask, { closure() {} }, { threads: 2, offload: true })).rejects.toThrow("could not be cloned");
  await expectPoolWorks();
});

test("more jobs than there are workers all finish, and one's death spares the others", async () => {
  const doomed = runTask(chunkTask, { ...together(2), mishap: "exit", victim: 1 }, { threads: 2 });
  const jobs = upTo(MAX_THREADS + 2).map((i) => runTask(chunkTask, { chunks: 20 + i }, { threads: 2, offload: i % 3 > 0 }));
  await expect(doomed).rejects.toThrow("A worker thread died");
  for (const [i, outputs] of (await Promise.all(jobs)).entries()) expect(claimedBy(outputs)).toEqual(upTo(20 + i));
});

test("where no worker can start, the calling thread does the work", async () => {
  worker.source = "throw new Error('not here')";
  vi.resetModules();
  const fresh = await import("../../src/wasm/job.js");
  for (const offload of [true, false, true]) {
    expect(await fresh.runTask(chunkTask, { chunks: 5 }, { threads: 2, offload })).toEqual([{ index: 0, threadId, claimed: upTo(5) }]);
  }
});
