// One run in Redis, as its coordinator sees it: its description, its workers, the plan, the queue, and the tidying up.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Run } from "../../solver/run/run.js";
import { runId, STAMP } from "../identity.js";
import { HEARTBEAT_MS, KEEP_DAYS, KEEP_MS, type Keys, keysOf, passFits, Plan, PREFIX, type Problem, read, RUNS } from "../protocol.js";
import { type Address, briefly, connect, type Connection, describeFault } from "../redis.js";
import { Failures } from "./failures.js";
import { Workers } from "./workers.js";

export interface Patience {
  /** A job whose lock is not renewed for this long goes to another worker. */
  lockMs: number;
  /** How long to wait for the first worker. */
  startMs: number;
  /** How long to wait for a Redis that has gone away. */
  outageMs: number;
  /** How long a worker waits after its first failed job. */
  retryMs: number;
}

export const PATIENCE: Patience = { lockMs: 10_000, startMs: 10_000, outageMs: 60_000, retryMs: 1000 };

/** Unwinds a coordinator whose run has stopped. */
export class Stopped extends Error {}

export const POLL_MS = 10;
const DESCRIPTION_MS = 30_000;
const OUTAGE_NOTICE_MS = 2000;
const TIDY_MS = 2000;
/** BullMQ gives a job one attempt, since only the coordinator knows whether another worker could do better. */
const JOB_OPTIONS = { removeOnComplete: true, stackTraceLimit: 0 };
/** Nothing reads BullMQ's stream of events. */
const STREAMS = { events: { maxLen: 100 } };
const DISCARD = "pass --fresh, or the option fresh of cluster()";

const finishedJobs = (count: number): string => `${count} finished job${count === 1 ? "" : "s"}`;

/** Connects, unless the run stops first. */
export async function connectFor(run: Run, address: Address): Promise<Connection> {
  const controller = new AbortController();
  const connecting = connect(address, controller.signal);
  try {
    while (!(await Promise.race([connecting, sleep(POLL_MS)]))) if (run.stopped()) throw new Stopped();
    return await connecting;
  } catch (error) {
    controller.abort();
    connecting.then(({ redis }) => redis.disconnect(), () => {});
    throw error;
  }
}

export class Coordinator {
  readonly id: string;
  readonly keys: Keys;
  readonly redis: Redis;
  readonly queue: Queue;
  readonly workers: Workers;
  readonly failures: Failures;
  plan: Plan = { passes: [] };
  readonly #generation = randomUUID();
  #timer: NodeJS.Timeout | undefined;
  #heartbeat: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;

  /** Call `open` next, and `close` however that ends. */
  constructor(
    readonly run: Run,
    readonly problem: Problem,
    readonly address: Address,
    readonly patience: Patience,
    { redis, bullmq }: Connection,
  ) {
    this.redis = redis;
    this.id = runId(problem);
    this.keys = keysOf(this.id);
    this.workers = new Workers(address.label, patience.startMs, (notice) => run.notify(notice));
    this.failures = new Failures(this.workers, patience.retryMs, (notice) => run.notify(notice));
    this.queue = new bullmq.Queue(this.id, { connection: redis, prefix: PREFIX, defaultJobOptions: JOB_OPTIONS, streams: STREAMS });
    // A broken connection shows as a command that gets no answer.
    this.queue.on("error", () => {});
  }

  /** Takes over what an earlier coordinator of the same run has left, or with `fresh` discards it, and waits for a worker. */
  async open(fresh: boolean): Promise<void> {
    const { redis, queue, keys } = this;
    // From here on, a worker that loaded the game for an earlier coordinator can write nothing.
    await this.ask(Promise.all([redis.set(keys.generation, this.#generation, "PX", DESCRIPTION_MS), redis.del(keys.workers)]));
    await (fresh ? this.ask(redis.unlink(keys.plan, keys.results)) : this.#resume());
    // A coordinator that was killed may have left failed jobs, or the pause with which a queue's removal starts.
    await this.ask(Promise.all([queue.clean(0, 0, "failed"), queue.resume()]));
    await this.ask(this.#announce());
    this.#timer = setInterval(() => {
      this.#heartbeat ??= this.#renew()
        .catch((error) => void (this.#failure ??= { error }))
        .finally(() => (this.#heartbeat = undefined));
    }, HEARTBEAT_MS);
    while (this.workers.threads.length === 0) {
      await sleep(POLL_MS);
      this.workers.update(await this.ask(redis.hgetall(keys.workers)));
    }
  }

  /** Waits for Redis to answer, while the run goes on and for no longer than an outage may last. */
  async ask<T>(command: Promise<T>): Promise<T> {
    const { label } = this.address;
    const answer = command.then(
      (value) => ({ value }),
      (error) => Promise.reject(this.#refused(error)),
    );
    // Counting polls leaves out any time in which this thread was blocked.
    for (let waited = 0; waited < this.patience.outageMs; waited += POLL_MS) {
      const answered = await Promise.race([answer, sleep(POLL_MS)]);
      if (this.run.stopped()) throw new Stopped();
      if (this.#failure) throw this.#failure.error;
      if (answered) return answered.value;
      if (waited === OUTAGE_NOTICE_MS) this.run.notify(`Redis at ${label} does not answer. Waiting for it.`);
    }
    throw new Error(`Redis at ${label} has not answered for ${this.patience.outageMs / 1000} s. Solve again to resume from the finished jobs that it has kept.`);
  }

  /** Await it before any job that follows from a change to the plan is sent. */
  savePlan(): Promise<unknown> {
    return this.redis.set(this.keys.plan, JSON.stringify(this.plan), "PX", KEEP_MS);
  }

  /** Cancels every job. With `keepResults`, those of the finished jobs stay for a later coordinator. */
  async close(keepResults: boolean): Promise<void> {
    clearInterval(this.#timer);
    let kept = 0;
    const tidied = this.redis.status === "ready" && (await briefly(this.#tidy(keepResults).then((count) => (kept = count)), TIDY_MS));
    this.queue.close().catch(() => {});
    if (!tidied) this.run.notify(`Could not remove the keys ${PREFIX}:${this.id}:* from Redis at ${this.address.label}.`);
    if (kept > 0) this.run.notify(`Redis keeps ${finishedJobs(kept)} for ${KEEP_DAYS} days. Solve the same game again to resume.`);
  }

  async #resume(): Promise<void> {
    const { redis, keys, problem: { game } } = this;
    const [stored, finished] = await this.ask(Promise.all([redis.get(keys.plan), redis.hlen(keys.results)]));
    if (finished === 0) return;
    const caution = game.kind === "module" ? ` If what the module imports or reads has changed since, ${DISCARD}.` : "";
    this.run.notify(`Resuming from ${finishedJobs(finished)}.${caution}`);
    if (stored === null) return;
    try {
      const what = `The plan in the Redis key ${keys.plan}`;
      const plan = read(Plan, stored, what);
      if (!plan.passes.every((pass) => passFits(pass, game.agents))) throw new Error(`${what} is for another game`);
      this.plan = plan;
    } catch (cause) {
      throw new Error(`${(cause as Error).message}. To start again without the finished jobs, ${DISCARD}.`, { cause });
    }
  }

  #refused(error: unknown): Error {
    return new Error(`Redis at ${this.address.label} refused a command: ${describeFault(error, this.address)}.`);
  }

  /** Also puts back what a Redis without persistence has lost in a restart. */
  async #announce(): Promise<void> {
    const { redis, keys, problem, patience: { lockMs, retryMs } } = this;
    const [, , added] = await Promise.all([
      // A later coordinator of the same run may have set its own generation, which stands.
      redis.set(keys.generation, this.#generation, "PX", DESCRIPTION_MS, "NX"),
      redis.set(keys.description, JSON.stringify({ ...STAMP, problem, lockMs, retryMs }), "PX", DESCRIPTION_MS),
      redis.sadd(RUNS, this.id),
      redis.pexpire(keys.generation, DESCRIPTION_MS),
      redis.pexpire(RUNS, DESCRIPTION_MS),
      redis.pexpire(keys.plan, KEEP_MS),
    ]);
    if (added) await Promise.all([this.savePlan(), this.#publishChange()]);
  }

  /** Workers also poll, so an account that may not publish only costs them a moment. */
  #publishChange(): Promise<unknown> {
    return this.redis.publish(RUNS, "").catch(() => {});
  }

  async #renew(): Promise<void> {
    const renewing = Promise.all([this.#announce(), this.redis.hgetall(this.keys.workers)]);
    const [, entries] = await renewing.catch((error) => Promise.reject(this.#refused(error)));
    this.workers.update(entries);
    this.workers.heartbeat();
  }

  /** Resolves with the number of results that stay. Workers write only while the description is there, so it goes first. */
  async #tidy(keepResults: boolean): Promise<number> {
    const { redis, keys } = this;
    await this.#heartbeat;
    const [, , results] = await Promise.all([
      redis.del(keys.description, keys.generation, keys.workers),
      redis.srem(RUNS, this.id),
      redis.hlen(keys.results),
      this.#publishChange(),
    ]);
    const kept = keepResults ? results : 0;
    if (kept === 0) await redis.unlink(keys.plan, keys.results);
    await this.queue.obliterate({ force: true });
    return kept;
  }
}
