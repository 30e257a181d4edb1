// Runs a task on the calling thread and on as many workers as it may have, and accounts for the part of each.
import { InputError } from "../errors.js";
import { Arena } from "./arena.js";
import { countChunks } from "./chunks.js";
import { drops } from "./collection.js";
import { compileKernels, currentBuild, sharesMemory } from "./kernels.js";
import { breathe, MAX_THREADS } from "./platform.js";
import { addJob, type PoolJob, type PoolWorker, removeJob } from "./pool.js";
import { type ChunkTally, NEXT_CHUNK, type Reply, STOP, type Task, type TaskContext } from "./task.js";

export interface JobOptions<Message> {
  /** With 1, no worker is involved and the input is not cloned. */
  threads: number;
  /** Polled often. Once it is true, every thread is told to stop. */
  stopped?: () => boolean;
  onMessage?: (message: Message) => void;
  /**
   * For a task that calls users' code, which may block for any length of time: the calling thread only waits, and a
   * worker that does not stop when told is terminated, so its output is missing.
   */
  offload?: boolean;
}

/** What one thread hands back. */
interface Part<Output> {
  output: Output;
  tally: ChunkTally;
}

interface Outcome<Output> {
  parts: Part<Output>[];
  stopped: boolean;
}

const POLL_MS = 10;
const GRACE_MS = 50;

/**
 * Resolves once all threads have ended, with the output of every one that took part, unless it was terminated. After a
 * failure too, no thread is still at work.
 */
export async function runTask<Input, Output, Message>(task: Task<Input, Output, Message>, input: Input, options: JobOptions<Message>): Promise<Output[]> {
  const { parts } = await runJob(task, input, options, Infinity);
  return parts.map(({ output }) => output);
}

/**
 * For work in a known number of chunks, all of which a proof needs. Resolves with the outputs only if every chunk was
 * finished, and with null if the job was stopped first.
 */
export async function runChunks<Input, Output, Message>(
  task: Task<Input, Output, Message>,
  input: Input,
  options: JobOptions<Message> & { chunks: number },
): Promise<Output[] | null> {
  const { parts, stopped } = await runJob(task, input, options, options.chunks);
  const finished = parts.reduce((sum, { tally }) => sum + tally.finished, 0);
  if (finished === options.chunks) return parts.map(({ output }) => output);
  if (stopped) return null;
  throw unaccounted(task.name, `${finished} of its ${options.chunks} chunks finished`);
}

function unaccounted(task: string, state: string): Error {
  return new Error(`The ${task} task ended with ${state}, so it proves nothing. This is a bug in coalition-solver.`);
}

async function runJob<Input, Output, Message>(task: Task<Input, Output, Message>, input: Input, options: JobOptions<Message>, chunks: number): Promise<Outcome<Output>> {
  await compileKernels();
  if (sharesMemory() && (options.threads > 1 || options.offload)) return new Job(task, input, options, chunks).outcome;
  let stopped = false;
  const { nextChunk, tally } = countChunks(new Int32Array(1), chunks);
  const output = await task.run(input, localContext(nextChunk, () => !(stopped ||= options.stopped?.() ?? false), options.onMessage));
  return { parts: [{ output, tally }], stopped };
}

/** The calling thread keeps its instances, since a small solve cannot afford to make them again. */
const opened = new WeakMap<WebAssembly.Memory, Arena>();

function openHere(memory: WebAssembly.Memory): Arena {
  let arena = opened.get(memory);
  if (!arena) opened.set(memory, (arena = new Arena(memory)));
  return arena;
}

function localContext<Message>(nextChunk: () => number, going: () => boolean, post?: (message: Message) => void): TaskContext<Message> {
  return { index: 0, nextChunk, proceed: () => breathe()?.then(going) ?? going(), post: post ?? (() => {}), open: openHere };
}

let lastJobId = 0;

class Job<Input, Output, Message> implements PoolJob {
  readonly id = ++lastJobId;
  readonly outcome: Promise<Outcome<Output>>;
  threadsWanted: number;
  readonly #control = new Int32Array(new SharedArrayBuffer(8));
  readonly #workers = new Set<PoolWorker>();
  readonly #parts: Part<Output>[] = [];
  /** The timer also keeps the process alive, which the workers do not. */
  readonly #poll = setInterval(() => this.#checkStop(), POLL_MS);
  #joined = 0;
  #workingHere = false;
  #stoppedAt: number | undefined;
  #failure: { error: unknown } | undefined;
  #settle!: () => void;

  constructor(
    readonly task: Task<Input, Output, Message>,
    readonly input: Input,
    readonly options: JobOptions<Message>,
    readonly chunks: number,
  ) {
    this.outcome = new Promise((resolve, reject) => {
      this.#settle = () => (this.#failure ? reject(this.#failure.error) : resolve({ parts: this.#parts, stopped: this.#stoppedAt !== undefined }));
    });
    this.threadsWanted = Math.min(options.threads, MAX_THREADS);
    if (!options.offload) this.#workHere();
    addJob(this);
  }

  assign(worker: PoolWorker): void {
    this.threadsWanted--;
    const { id: jobId, task, input, chunks } = this;
    try {
      worker.send({ jobId, task: task.name, input, build: currentBuild(), control: this.#control, chunks, index: this.#joined++, slot: worker.slot, drops });
      this.#workers.add(worker);
    } catch (error) {
      worker.job = undefined;
      this.#fail(error);
      this.#threadEnded();
    }
  }

  receive(worker: PoolWorker, reply: Reply): void {
    if (reply.kind === "message") return this.#guard(() => this.options.onMessage?.(reply.message as Message));
    if (reply.kind === "done") {
      this.#parts.push({ output: reply.output as Output, tally: reply.tally });
    } else {
      const error = reply.name === "InputError" ? new InputError(reply.message) : new Error(reply.message);
      this.#fail(Object.assign(error, { stack: reply.stack }));
    }
    this.#workers.delete(worker);
    this.#threadEnded();
    worker.release();
  }

  workerDied(worker: PoolWorker, cause: string): void {
    this.#workers.delete(worker);
    this.#fail(new Error(`A worker thread died in the middle of its work: ${cause}.`));
    this.#threadEnded();
  }

  runWithoutWorkers(): void {
    if (this.#joined === 0 && this.threadsWanted > 0) this.#workHere();
  }

  #workHere(): void {
    this.threadsWanted--;
    this.#joined++;
    this.#workingHere = true;
    const { nextChunk, tally } = countChunks(this.#control, this.chunks);
    const context = localContext(nextChunk, () => this.#going(), this.options.onMessage);
    // The task starts in a microtask, so that the workers get their requests first.
    void Promise.resolve()
      .then(() => this.task.run(this.input, context))
      .then((output) => this.#parts.push({ output, tally }), (error) => this.#fail(error))
      .then(() => {
        this.#workingHere = false;
        this.#threadEnded();
      });
  }

  #going(): boolean {
    this.#guard(() => this.options.stopped?.() && this.#stop());
    return this.#stoppedAt === undefined;
  }

  #checkStop(): void {
    if (this.#going()) return;
    if (this.options.offload && performance.now() - this.#stoppedAt! > GRACE_MS) {
      for (const worker of this.#workers) worker.terminate();
      this.#workers.clear();
    }
    this.#threadEnded();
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

  /** Once a thread has ended there is no chunk left for a newcomer. The job ends with its last thread. */
  #threadEnded(): void {
    this.threadsWanted = 0;
    if (this.#workingHere || this.#workers.size > 0) return;
    clearInterval(this.#poll);
    removeJob(this);
    if (this.#stoppedAt === undefined) this.#account();
    this.#settle();
  }

  /** Every thread that joined has reported, and between them they took every chunk that was handed out. */
  #account(): void {
    const taken = this.#parts.reduce((sum, { tally }) => sum + tally.taken, 0);
    const handedOut = Atomics.load(this.#control, NEXT_CHUNK);
    if (this.#parts.length === this.#joined && taken === handedOut) return;
    this.#fail(unaccounted(this.task.name, `reports from ${this.#parts.length} of ${this.#joined} threads, on ${taken} of ${handedOut} chunks`));
  }
}
