// The worker's side of a job.
import { Arena } from "./arena.js";
import { collectAfter, collectAtWork } from "./collection.js";
import { adoptBuild } from "./kernels.js";
import { node } from "./platform.js";
import { type TaskContext, type Order, type Reply, STOP, type Task, TICKET } from "./task.js";

/** An idle worker allocates nothing, so it would hold on to the memories of its last job for ever. */
const IDLE_MS = 100;

export function serve(tasks: readonly Task<never, unknown, unknown>[]): void {
  const port = node?.getBuiltinModule("node:worker_threads").parentPort;
  const reply = (message: Reply): void => (port ? port.postMessage(message) : postMessage(message));

  async function obey({ task, input, build, control, lane: index, thread, drops }: Order): Promise<void> {
    adoptBuild(build);
    const context: TaskContext<unknown> = {
      index,
      nextChunk: () => Atomics.add(control, TICKET, 1),
      proceed() {
        collectAtWork(drops);
        return Atomics.load(control, STOP) === 0;
      },
      post: (message) => reply({ kind: "message", message }),
      open: (memory) => new Arena(memory, thread),
    };
    try {
      const found = tasks.find(({ name }) => name === task);
      if (!found) throw new Error(`The worker has no task named ${task}.`);
      reply({ kind: "done", output: await found.run(input as never, context) });
    } catch (thrown) {
      const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
      reply({ kind: "failed", name, message, stack });
    }
    collectAfter(IDLE_MS);
  }

  if (port) port.on("message", obey);
  else onmessage = (event: MessageEvent<Order>) => obey(event.data);
  reply({ kind: "ready" });
}
