// The worker's side of a job.
import { Arena } from "./arena.js";
import { connectToCaller, type Send } from "./channel.js";
import { countChunks } from "./chunks.js";
import { collectAfter, collectAtWork } from "./collection.js";
import { adoptBuild } from "./kernels.js";
import { READY, type Request, STOP, type Task, type TaskContext } from "./task.js";

/** An idle worker allocates nothing, so it would hold on to the memories of its last job for ever. */
const IDLE_MS = 100;

export function serve(tasks: readonly Task<never, unknown, unknown>[]): void {
  async function join({ jobId, task, input, build, control, chunks, index, slot, drops }: Request, send: Send): Promise<void> {
    adoptBuild(build);
    const { nextChunk, tally } = countChunks(control, chunks);
    const context: TaskContext<unknown> = {
      index,
      nextChunk,
      proceed() {
        collectAtWork(drops);
        return Atomics.load(control, STOP) === 0;
      },
      post: (message) => send({ jobId, kind: "message", message }),
      open: (memory) => new Arena(memory, slot),
    };
    try {
      const found = tasks.find(({ name }) => name === task);
      if (!found) throw new Error(`The worker has no task named ${task}.`);
      send({ jobId, kind: "done", output: await found.run(input as never, context), tally });
    } catch (thrown) {
      const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
      send({ jobId, kind: "failed", name, message, stack });
    }
    collectAfter(IDLE_MS);
  }

  connectToCaller(join, (send) => send(READY));
}
