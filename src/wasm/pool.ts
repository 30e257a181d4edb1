// The worker threads: started on demand, shared by all solves, and never the reason a process stays alive.
import { retireArenas } from "./arena.js";
import { fetchWorkerSource, startWorker, type WorkerHandle } from "./channel.js";
import { sharesMemory } from "./kernels.js";
import { MAX_THREADS, roomForWorkers } from "./platform.js";
import { READY, type Reply, type Request } from "./task.js";

/** A job as the pool sees it. */
export interface PoolJob {
  readonly id: number;
  /** How many more threads it could use. */
  readonly threadsWanted: number;
  assign(worker: PoolWorker): void;
  receive(worker: PoolWorker, reply: Reply): void;
  workerDied(worker: PoolWorker, cause: string): void;
  /** No worker can start here, as under a Content Security Policy that forbids it, or a tight `ulimit -v`. */
  runWithoutWorkers(): void;
}

/** By slot, from 1: slot 0 of an arena is the calling thread's. */
const workers = new Map<number, PoolWorker>();
const jobs = new Set<PoolJob>();
let unavailable = false;
let source: string | undefined;
let fetching: Promise<void> | undefined;

export class PoolWorker {
  job: PoolJob | undefined;
  ready = false;
  readonly #handle: WorkerHandle;

  constructor(
    readonly slot: number,
    source: string,
  ) {
    this.#handle = startWorker(source, { onReply: (reply) => this.#receive(reply), onDeath: (cause) => this.#die(cause) });
  }

  send(request: Request): void {
    this.#handle.send(request);
  }

  /** Makes the worker free for another job. */
  release(): void {
    this.job = undefined;
    schedule();
  }

  terminate(): void {
    workers.delete(this.slot);
    this.job = undefined;
    this.#handle.terminate();
    retireArenas();
  }

  #receive(reply: Reply | typeof READY): void {
    if (reply === READY) {
      this.ready = true;
      schedule();
    } else if (reply.jobId === this.job?.id) {
      this.job.receive(this, reply);
    }
  }

  #die(cause: string): void {
    if (workers.get(this.slot) !== this) return;
    const { job } = this;
    this.terminate();
    if (!this.ready) unavailable = true;
    job?.workerDied(this, cause);
    schedule();
  }
}

/** A page that cannot fetch the source, as when it is offline, works without threads. */
async function fetchSource(wanted: number): Promise<void> {
  source = await fetchWorkerSource().catch(() => void (unavailable = true));
  fetching = undefined;
  addWorkers(wanted);
  schedule();
}

/** Starts workers until `wanted` are starting, as far as there is room. */
function addWorkers(wanted: number): void {
  if (wanted <= 0 || unavailable) return;
  if (source === undefined) return void (fetching ??= fetchSource(wanted));
  const starting = [...workers.values()].filter((worker) => !worker.ready).length;
  let count = wanted > starting ? Math.min(wanted, roomForWorkers()) - starting : 0;
  for (let slot = 1; slot <= MAX_THREADS && count > 0 && !unavailable; slot++) {
    if (workers.has(slot)) continue;
    try {
      workers.set(slot, new PoolWorker(slot, source));
      count--;
    } catch {
      unavailable = true;
    }
  }
}

/** Gives idle workers to the jobs that want them, and starts more where there are too few. */
function schedule(): void {
  let wanted = 0;
  for (const job of jobs) {
    for (const worker of workers.values()) {
      if (job.threadsWanted === 0 || !worker.ready || worker.job) continue;
      worker.job = job;
      job.assign(worker);
    }
    wanted += job.threadsWanted;
  }
  addWorkers(wanted);
  if (workers.size === 0 && !fetching) for (const job of jobs) job.runWithoutWorkers();
}

export function addJob(job: PoolJob): void {
  jobs.add(job);
  schedule();
}

export function removeJob(job: PoolJob): void {
  jobs.delete(job);
}

/** Starts the workers that a job on this many threads will need, so that they boot while the caller prepares it. */
export function prestartWorkers(threads: number): void {
  if (workers.size === 0 && sharesMemory()) addWorkers(threads - 1);
}
