// A worker: it watches Redis for runs, and holds a session for each.
import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { InputError, quote, requireInteger, requireKnownOptions } from "../../errors.js";
import { cores, MAX_THREADS } from "../../wasm/platform.js";
import { HEARTBEAT_MS, keysOf, MAX_DESCRIPTION_BYTES, RUNS } from "../protocol.js";
import { briefly, connect, describeFault, parseAddress } from "../redis.js";
import { RunThread } from "./run-thread.js";
import { Session, type WorkerContext } from "./session.js";

export interface WorkerOptions {
  /** A `redis://` or `rediss://` URL. */
  redis: string;
  /** The only game module that this worker runs. It is loaded again for each run. Random and graph games need none. */
  module?: string | URL;
  /** By default, one for each core. */
  threads?: number;
  /** Hears of the runs that the worker joins, leaves or refuses, of failed jobs, and of outages. */
  onNotice?: (notice: string) => void;
}

export interface ClusterWorker {
  /** Hands back the job under way, and disconnects. */
  close(): Promise<void>;
}

const CLOSE_MS = 500;

function oneAtATime(): WorkerContext["inTurn"] {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}

/** Loads the module once, so that a bad one is refused at the start, and resolves with its URL. */
async function checkModule(module: string | URL): Promise<string | undefined> {
  if (typeof module !== "string" && !(module instanceof URL)) throw new InputError(`module must be a URL or a path, but is ${quote(module)}.`);
  const thread = new RunThread(String(module), 1);
  return thread.loaded.finally(() => thread.close());
}

/** Keeps one session for the present generation of each run in Redis, and ends the others. */
async function syncSessions(sessions: Map<string, Session>, context: WorkerContext, closed: () => boolean): Promise<void> {
  const { redis, notify } = context;
  const listed = (await redis.smembers(RUNS)).filter((run) => /^[\da-f]+$/.test(run));
  for (const run of new Set([...sessions.keys(), ...listed])) {
    const keys = keysOf(run);
    const [described, stored] = await Promise.all([redis.exists(keys.description), redis.get(keys.generation)]);
    const generation = stored ?? "";
    if (closed()) return;
    const session = sessions.get(run);
    if (session && (!described || session.outdated || session.generation !== generation)) {
      await session.end();
      sessions.delete(run);
      if (session.joined) notify(`Left run ${run} after ${session.jobs} job${session.jobs === 1 ? "" : "s"}.`);
    }
    if (!described) {
      if (listed.includes(run)) await redis.srem(RUNS, run);
    } else if (!sessions.has(run)) {
      const description = await redis.getrange(keys.description, 0, MAX_DESCRIPTION_BYTES);
      if (closed()) return;
      if (description) sessions.set(run, new Session(run, generation, description, context));
    }
    await sessions.get(run)?.heartbeat();
  }
}

/** Resolves once it is connected. It then serves every run on this Redis whose game it has, until it is closed. */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  requireKnownOptions(options ?? {}, ["redis", "module", "threads", "onNotice"]);
  const address = parseAddress(options?.redis);
  const { onNotice: notify = () => {} } = options;
  const threads = Math.min(requireInteger("threads", options.threads ?? cores, 1), MAX_THREADS);
  const module = options.module === undefined ? undefined : await checkModule(options.module);
  const { redis, bullmq } = await connect(address);
  const context: WorkerContext = { id: randomUUID(), name: `${hostname()}/${process.pid}`, threads, module, redis, bullmq, notify, inTurn: oneAtATime() };

  const sessions = new Map<string, Session>();
  let closing: Promise<void> | undefined;
  let trouble: string | undefined;
  const complain = (notice: string): void => {
    if (!closing && notice !== trouble) notify((trouble = notice));
  };
  let syncing: Promise<void> = Promise.resolve();
  let due = false;
  const sync = (): void => {
    if (due || closing) return;
    due = true;
    syncing = syncing
      .then(() => ((due = false), syncSessions(sessions, context, () => closing !== undefined)))
      .catch((error) => complain(`Redis at ${address.label} refused a command: ${describeFault(error, address)}.`));
  };

  redis.on("close", () => complain(`Lost the connection to Redis at ${address.label}. Trying again.`));
  redis.on("ready", () => complain(`Connected to Redis at ${address.label} again.`));
  const subscriber = redis.duplicate().on("error", () => {}).on("message", sync);
  subscriber.subscribe(RUNS).then(sync, () => {});
  const timer = setInterval(sync, HEARTBEAT_MS);
  notify(`Waiting for runs at ${address.label}, with ${threads} thread${threads === 1 ? "" : "s"}.`);

  const close = async (): Promise<void> => {
    clearInterval(timer);
    await Promise.all([briefly(syncing, CLOSE_MS), ...Array.from(sessions.values(), (session) => session.end())]);
    subscriber.disconnect();
    redis.disconnect();
  };
  return { close: () => (closing ??= close()) };
}
