// Runs a task on the calling thread and on as many workers as it may have.
import { InputError } from "../errors.js";
import { Arena } from "./arena.js";
import { drops } from "./collection.js";
import { compileKernels, currentBuild, sharesMemory } from "./kernels.js";
import { breathe, MAX_THREADS } from "./platform.js";
import { advertise, type Employer, type Thread, withdraw } from "./pool.js";
import { type TaskContext, type Reply, STOP, type Task, TICKET } from "./task.js";

export interface JobOptions<Message> {
  /** With 1, no worker is involved and the input is not cloned. */
  threads: number;
  /** Polled often. Once it is true, every lane is told to stop. */
  stopped?: () => boolean;
  onMessage?: (message: Message) => void;
  /**
   * For a task that calls users' code, which may block for any length of time: the calling thread only waits, and a
   * worker that does not stop when told is terminated, so its output is missing.
   */
  offload?: boolean;
}

const POLL_MS = 10;
const GRACE_MS = 50;

/** The calling thread keeps its instances, since a small solve cannot afford to make them again. */
const opened = new WeakMap<WebAssembly.Memory, Arena>();

function openHere(memory: WebAssembly.Memory): Arena {
  let arena = opened.get(memory);
  if (!arena) opened.set(memory, (arena = new Arena(memory)));
  return arena;
}

/** Resolves with the output of each lane once all have ended. After a failure too, no thread is still at work. */
export async function runTask<Input, Output, Message>(
  task: Task<Input, Output, Message>,
  input: Input,
  options: JobOptions<Message>,
): Promise<Output[]> {
  await compileKernels();
  if (sharesMemory() && (options.threads > 1 || options.offload)) return new Job(task, input, options).outputs;
  let chunkIndex = 0;
  return [await task.run(input, localLane(() => chunkIndex++, () => !options.stopped?.(), options.onMessage))];
}

function localLane<Message>(nextChunk: () => number, going: () => boolean, post?: (message: Message) => void): TaskContext<Message> {
  return { index: 0, nextChunk, proceed: () => breathe()?.then(going) ?? going(), post: post ?? (() => {}), open: openHere };
}

class Job<Input, Output, Message> implements Employer {
  readonly outputs: Promise<Output[]>;
  vacancies: number;
  readonly #control = new Int32Array(new SharedArrayBuffer(8));
  readonly #workers = new Set<Thread>();
  readonly #collected: Output[] = [];
  /** The timer also keeps the process alive, which the workers do not. */
  readonly #poll = setInterval(() => this.#watch(), POLL_MS);
  #lanes = 0;
  #workingHere = false;
  #stoppedAt: number | undefined;
  #failure: { error: unknown } | undefined;
  #settle!: () => void;

  constructor(
    readonly task: Task<Input, Output, Message>,
    readonly input: Input,
    readonly options: JobOptions<Message>,
  ) {
    this.outputs = new Promise((resolve, reject) => {
      this.#settle = () => (this.#failure ? reject(this.#failure.error) : resolve(this.#collected));
    });
    this.vacancies = Math.min(options.threads, MAX_THREADS);
    if (!options.offload) this.#workHere();
    advertise(this);
  }

  hire(thread: Thread): void {
    this.vacancies--;
    const { task, input } = this;
    try {
      thread.send({ task: task.name, input, build: currentBuild(), control: this.#control, lane: this.#lanes++, thread: thread.index, drops });
      this.#workers.add(thread);
    } catch (error) {
      thread.employer = undefined;
      this.#fail(error);
      this.#close();
    }
  }

  hear(thread: Thread, reply: Reply): void {
    if (reply.kind === "message") return this.#guard(() => this.options.onMessage?.(reply.message as Message));
    if (reply.kind === "done") this.#collected.push(reply.output as Output);
    if (reply.kind === "failed") {
      const error = reply.name === "InputError" ? new InputError(reply.message) : new Error(reply.message);
      this.#fail(Object.assign(error, { stack: reply.stack }));
    }
    this.#workers.delete(thread);
    this.#close();
    thread.dismiss();
  }

  lose(thread: Thread, cause: string): void {
    this.#workers.delete(thread);
    this.#fail(new Error(`A worker thread died in the middle of its work: ${cause}.`));
    this.#close();
  }

  goWithout(): void {
    if (this.#lanes === 0 && this.vacancies > 0) this.#workHere();
  }

  #workHere(): void {
    this.vacancies--;
    this.#lanes++;
    this.#workingHere = true;
    const context = localLane(() => Atomics.add(this.#control, TICKET, 1), () => this.#going(), this.options.onMessage);
    // The task starts in a microtask, so that the workers get their orders first.
    void Promise.resolve()
      .then(() => this.task.run(this.input, context))
      .then((output) => this.#collected.push(output), (error) => this.#fail(error))
      .then(() => {
        this.#workingHere = false;
        this.#close();
      });
  }

  #going(): boolean {
    this.#guard(() => this.options.stopped?.() && this.#stop());
    return this.#stoppedAt === undefined;
  }

  #watch(): void {
    if (this.#going()) return;
    if (this.options.offload && performance.now() - this.#stoppedAt! > GRACE_MS) {
      for (const thread of this.#workers) thread.terminate();
      this.#workers.clear();
    }
    this.#close();
  }

  #guard(callback: () => unknown): void {
    try {
      callback();
    } catch (error) {
      this.#fail(error);
    }
  }

  #stop(): void {
    this.#stoppedAt ??= performance.now();
    Atomics.store(this.#control, STOP, 1);
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
    this.#stop();
  }

  /** Once a lane has ended there is no chunk left for a newcomer. The job ends with its last lane. */
  #close(): void {
    this.vacancies = 0;
    if (this.#workingHere || this.#workers.size > 0) return;
    clearInterval(this.#poll);
    withdraw(this);
    this.#settle();
  }
}
