// A worker's part in one generation of one run: it loads and checks the game, and then takes jobs from the run's queue.
import type { Job, Worker } from "bullmq";
import { InputError } from "../../errors.js";
import { requireSameBuild, runId } from "../identity.js";
import { backoffMs, Description, type Failure, Invalid, JobData, KEEP_MS, type Keys, keysOf, PREFIX, read, type WorkerStatus } from "../protocol.js";
import { briefly, type Connection } from "../redis.js";
import { seal } from "../results.js";
import { RunThread } from "./run-thread.js";

/** What the sessions of one worker share. */
export interface WorkerContext extends Connection {
  id: string;
  name: string;
  threads: number;
  /** The URL of its game module. */
  module: string | undefined;
  notify(notice: string): void;
  /** Runs one piece of work at a time, so that two runs together use no more than the worker's threads. */
  inTurn<T>(work: () => Promise<T>): Promise<T>;
}

/**
 * Writes a field of a hash, but only while the run has its description and this generation. So nothing is left after
 * the run's end, and no value comes from a module that was loaded before its start. Version 1 has no generations.
 */
const WRITE = `
if redis.call("EXISTS", KEYS[1]) == 0 or (redis.call("GET", KEYS[2]) or "") ~= ARGV[1] then return 0 end
redis.call(ARGV[2], KEYS[3], ARGV[3], ARGV[4])
return redis.call("PEXPIRE", KEYS[3], ARGV[5])`;

/**
 * Removes the worker's status, and the keys that BullMQ sets again when a worker looks into a queue that was removed.
 * A queue that is paused is still being removed, and needs its meta key for that.
 */
const LEAVE = `
redis.call("HDEL", KEYS[2], ARGV[1])
redis.call("DEL", KEYS[3])
if redis.call("EXISTS", KEYS[1]) == 0 and redis.call("HEXISTS", KEYS[4], "paused") == 0 then redis.call("DEL", KEYS[4]) end`;

/** A job that has outlived this many workers is taken to be what kills them. */
const MAX_STALLS = 5;
const POLL_MS = 1000;
const LEAVE_MS = 1000;
const WHAT = "the run's description in Redis";

export class Session {
  /** How many results it has delivered. */
  jobs = 0;
  /** True once a write was turned down: the run has ended or started again, and this session is of no more use. */
  outdated = false;
  readonly #keys: Keys;
  readonly #status: WorkerStatus;
  readonly #starting: Promise<void>;
  #thread: RunThread | undefined;
  #consumer: Worker | undefined;
  #backoff: NodeJS.Timeout | undefined;
  #current: Promise<unknown> = Promise.resolve();
  #ended = false;

  constructor(
    readonly run: string,
    readonly generation: string,
    description: string,
    readonly context: WorkerContext,
  ) {
    const { name, threads, notify } = context;
    this.#keys = keysOf(run);
    this.#status = { name, threads, beat: 0, ready: false, failures: 0 };
    this.#starting = this.#start(description).catch((error: Error) => {
      this.#thread?.close();
      if (this.#ended) return;
      this.#status.refusal = error.message.replace(/\.$/, "");
      notify(`Refused run ${run}: ${this.#status.refusal}.`);
    });
  }

  get joined(): boolean {
    return this.#status.ready;
  }

  /** Tells the coordinator that this worker is there. It does so while it loads the game, too. */
  async heartbeat(): Promise<void> {
    this.#status.beat++;
    await this.#write("HSET", this.#keys.workers, this.context.id, JSON.stringify(this.#status));
  }

  /** Stops at once, and hands back the job that it was doing. */
  async end(): Promise<void> {
    const { redis, id } = this.context;
    this.#ended = true;
    clearTimeout(this.#backoff);
    await this.#consumer?.pause(true);
    this.#thread?.close();
    // Either may be waiting for its turn behind a job of another run.
    await briefly(Promise.all([this.#starting, this.#current]), LEAVE_MS);
    await briefly(Promise.resolve(this.#consumer?.close(true)), LEAVE_MS);
    const { generation, workers, stalledCheck, queueMeta } = this.#keys;
    await briefly(redis.eval(LEAVE, 4, generation, workers, stalledCheck, queueMeta, id), LEAVE_MS);
  }

  async #start(text: string): Promise<void> {
    const { module, threads, notify, inTurn } = this.context;
    requireSameBuild(text, WHAT);
    const description = read(Description, text, WHAT);
    const { problem } = description;
    if (runId(JSON.parse(text).problem) !== this.run) throw new Invalid(`${WHAT} is that of another run`);
    const thread = (this.#thread = new RunThread(problem.game.kind === "module" ? module : undefined, threads));
    await thread.loaded;
    await inTurn(() => thread.open(problem));
    if (this.#ended) return;
    this.#consume(description);
    notify(`Joined run ${this.run}: a ${problem.game.kind} game of ${problem.game.agents} agents.`);
    this.#status.ready = true;
    // The next regular heartbeat reports a failure.
    this.heartbeat().catch(() => {});
  }

  #consume(description: Description): void {
    const { redis, bullmq } = this.context;
    const { lockMs } = description;
    this.#consumer = new bullmq.Worker(this.run, (job, token) => (this.#current = this.#process(job, token, description)), {
      connection: redis,
      prefix: PREFIX,
      lockDuration: lockMs,
      lockRenewTime: lockMs / 4,
      stalledInterval: Math.ceil(lockMs / 4),
      maxStalledCount: MAX_STALLS,
      drainDelay: POLL_MS / 1000,
      runRetryDelay: POLL_MS,
    });
    // These are lost locks and connections. The job is done again, and the worker reports an outage once.
    this.#consumer.on("error", () => {});
  }

  async #process(job: Job, token: string | undefined, description: Description): Promise<void> {
    try {
      if (await this.#deliver(job)) return;
    } catch (error) {
      if (!this.#ended) throw this.#fail(job, error as Error, description);
    }
    await this.#consumer!.pause(true);
    // It fails where the job has gone with its run.
    await job.moveToWait(token).catch(() => {});
    throw new this.context.bullmq.WaitingError();
  }

  /** Resolves with whether the job has a result in Redis. */
  async #deliver(job: Job): Promise<boolean> {
    const { redis, inTurn } = this.context;
    const id = String(job.id);
    requireSameBuild(job.data, "the job");
    const { run, work } = read(JobData, job.data, "the job");
    if (run !== this.run) throw new Invalid("the job carries the fingerprint of another game");
    if (await redis.hexists(this.#keys.results, id)) return true;
    const numbers = await inTurn(() => this.#thread!.compute(work));
    // Of two results for one job, the first stands.
    if (!(await this.#write("HSETNX", this.#keys.results, id, seal(numbers, run, id)))) return false;
    this.jobs++;
    this.#status.failures = 0;
    return true;
  }

  /** Takes no jobs for a while, so that a passing fault can pass and other workers get the job. Returns the error for BullMQ. */
  #fail(job: Job, error: Error, description: Description): Error {
    const { id: worker, name, notify } = this.context;
    const waitMs = backoffMs(++this.#status.failures, description.retryMs);
    notify(`Job ${job.id} failed, so this worker waits ${waitMs / 1000} s: ${error.message}`);
    this.#consumer!.close().catch(() => {});
    this.#backoff = setTimeout(() => this.#consume(description), waitMs);
    const failure: Failure = { worker, name, message: error.message, badInput: error instanceof InputError };
    return new Error(JSON.stringify(failure));
  }

  async #write(command: "HSET" | "HSETNX", key: string, field: string, value: string | Buffer): Promise<boolean> {
    const { description, generation } = this.#keys;
    const written = await this.context.redis.eval(WRITE, 3, description, generation, key, this.generation, command, field, value, KEEP_MS);
    this.outdated ||= !written;
    return Boolean(written);
  }
}
