// Sends a batch of jobs and takes in each result exactly once. BullMQ decides who does what.
import { setTimeout as sleep } from "node:timers/promises";
import { breathe } from "../../wasm/platform.js";
import { STAMP } from "../identity.js";
import { HEARTBEAT_MS, Invalid, type Work } from "../protocol.js";
import { unseal } from "../results.js";
import { type Coordinator, POLL_MS } from "./coordinator.js";

export interface Batch {
  /** Starts the id of each job. Batches of the same name have the same results. */
  name: string;
  count: number;
  /** Called as late as possible, so that a job can profit from the results before it. */
  work(index: number): Work;
  /** Throws `Invalid`, before it has used any of them, if the numbers cannot be this job's result. */
  take(index: number, numbers: Float64Array): unknown;
}

/** A job aims at this much of a worker's time, which is far more than it costs to send. */
const JOB_NANOSECONDS = 5e8;
/** A batch has at least 2^this jobs where it can, so that workers who join late find some. */
export const MIN_JOB_BITS = 5;
/** So many jobs for each worker are in the queue at a time. */
const JOBS_AHEAD = 3;
/** How often one job is done again for a damaged result. */
const MAX_DAMAGED = 3;
const MAX_POLL_MS = 40;

/** Into how many jobs to cut work that takes one thread this long. */
export function jobsFor(nanoseconds: number, { workers: { threads } }: Coordinator): number {
  return Math.max(Math.ceil(nanoseconds / (JOB_NANOSECONDS * Math.max(1, ...threads))), 2 ** MIN_JOB_BITS, 4 * threads.length);
}

interface OpenJob {
  readonly index: number;
  sent: boolean;
  /** True until it is sent: a result that comes before that is an earlier coordinator's. */
  resumed: boolean;
  damaged: number;
}

class Dispatcher {
  /** The jobs under way, by id. One leaves when its result is taken, and never comes back. */
  readonly #open = new Map<string, OpenJob>();
  #next = 0;

  constructor(
    readonly coordinator: Coordinator,
    readonly batch: Batch,
  ) {}

  get #taken(): number {
    return this.#next - this.#open.size;
  }

  async run(): Promise<void> {
    const started = performance.now();
    for (let nextCheck = started + HEARTBEAT_MS; this.#taken < this.batch.count; ) {
      this.#openMore();
      if (performance.now() >= nextCheck) {
        await this.#findFailedAndLost();
        nextCheck = performance.now() + HEARTBEAT_MS;
      }
      const before = this.#taken;
      await this.#takeResults();
      await this.#send();
      // Asking about twice for each result keeps the queue full, and leaves the cores to workers on the same machine.
      const betweenResultsMs = (performance.now() - started) / (this.#taken + 1);
      if (this.#taken === before) await sleep(Math.min(MAX_POLL_MS, Math.max(POLL_MS, betweenResultsMs / 2)));
    }
  }

  #openMore(): void {
    const { name, count } = this.batch;
    const room = JOBS_AHEAD * (this.coordinator.workers.threads.length + 2);
    for (; this.#next < count && this.#open.size < room; this.#next++) {
      this.#open.set(`${name}-${this.#next}`, { index: this.#next, sent: false, resumed: true, damaged: 0 });
    }
  }

  /** A job that is not in the queue is sent again, unless its result is there: it has failed, or Redis has lost it. */
  async #findFailedAndLost(): Promise<void> {
    const { coordinator } = this;
    const { queue, failures } = coordinator;
    const [queued, failed] = await coordinator.ask(Promise.all([queue.getRanges(["wait", "active"], 0, -1), queue.getFailed(0, -1)]));
    // Another coordinator of the same run may have removed a job, or may be waiting for one that is not open here.
    const own = failed.filter((job) => this.#open.has(String(job?.id)));
    for (const { id, failedReason } of own) failures.add(String(id), failedReason);
    await coordinator.ask(Promise.all(own.map(({ id }) => queue.remove(String(id)))));
    failures.throwIfHopeless();
    const held = new Set(queued);
    for (const [id, job] of this.#open) job.sent &&= held.has(id);
  }

  async #takeResults(): Promise<void> {
    const { coordinator } = this;
    const ids = [...this.#open.keys()];
    const results = await coordinator.ask(coordinator.redis.hmgetBuffer(coordinator.keys.results, ...ids));
    for (const [i, bytes] of results.entries()) if (bytes) await this.#take(ids[i], bytes);
  }

  async #take(id: string, bytes: Buffer): Promise<void> {
    const { coordinator } = this;
    const { run, redis, keys, failures } = coordinator;
    const job = this.#open.get(id)!;
    try {
      await this.batch.take(job.index, unseal(bytes, coordinator.id, id));
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      await coordinator.ask(redis.hdel(keys.results, id));
      const complaint = `The result of job ${id} is not valid: ${error.message}.`;
      if (++job.damaged > MAX_DAMAGED) throw new Error(complaint, { cause: error });
      job.sent = false;
      return run.notify(`${complaint} It is computed again.`);
    }
    this.#open.delete(id);
    failures.forget(id);
    run.count("jobs");
    run.count("resumedJobs", Number(job.resumed));
    run.count("bytesReceived", bytes.length);
    run.advance(this.#taken / this.batch.count);
    await breathe();
  }

  async #send(): Promise<void> {
    const { coordinator } = this;
    const jobs = [...this.#open].filter(([, { sent }]) => !sent).map(([jobId, job]) => {
      Object.assign(job, { sent: true, resumed: false });
      const work = this.batch.work(job.index);
      return { name: work.kind, data: { ...STAMP, run: coordinator.id, work }, opts: { jobId } };
    });
    for (const { data } of jobs) coordinator.run.count("bytesSent", JSON.stringify(data).length);
    if (jobs.length > 0) await coordinator.ask(coordinator.queue.addBulk(jobs));
  }
}

/** Resolves once every job's result has been taken, and in no other case. */
export async function dispatch(coordinator: Coordinator, batch: Batch): Promise<void> {
  const { run, workers } = coordinator;
  const started = run.seconds;
  run.advance(0);
  workers.needed = true;
  await new Dispatcher(coordinator, batch).run();
  workers.needed = false;
  run.count("clusterSeconds", run.seconds - started);
}
