// A coordinator's view of its workers. It compares no clocks: a worker is alive while its status keeps changing.
import { InputError, quote } from "../../errors.js";
import { HEARTBEAT_MS, tryRead, WorkerStatus } from "../protocol.js";

/** In heartbeats of the coordinator, which stand still while Redis is away. */
const SILENT_HEARTBEATS = 5000 / HEARTBEAT_MS;
const NOTICE_HEARTBEATS = 2000 / HEARTBEAT_MS;

export type KnownWorker = WorkerStatus & { id: string };

export class Workers {
  /** False while the coordinator has no jobs to give. */
  needed = true;
  readonly #known = new Map<string, KnownWorker & { lastHeard: number }>();
  readonly #reported = new Set<string>();
  #heartbeats = 0;
  #heartbeatsWithoutWorker = 0;
  #hadWorker = false;

  /** A run that never had a worker fails after `startMs`. One that has lost its workers waits for more. */
  constructor(
    readonly label: string,
    readonly startMs: number,
    readonly notify: (notice: string) => void,
  ) {}

  get #alive(): KnownWorker[] {
    return [...this.#known.values()].filter(({ lastHeard }) => this.#heartbeats - lastHeard < SILENT_HEARTBEATS);
  }

  /** Those that take jobs, or are still loading the game. */
  get willing(): KnownWorker[] {
    return this.#alive.filter(({ refusal }) => refusal === undefined);
  }

  /** The threads of each worker that takes jobs. */
  get threads(): number[] {
    return this.#alive.filter(({ ready }) => ready).map(({ threads }) => threads);
  }

  /** Takes the statuses in Redis, by worker id. A worker whose status cannot be read counts as absent. */
  update(entries: Record<string, string>): void {
    for (const id of this.#known.keys()) if (!(id in entries)) this.#known.delete(id);
    for (const [id, text] of Object.entries(entries)) {
      const status = tryRead(WorkerStatus, text);
      if (!status) continue;
      if (this.#known.get(id)?.beat !== status.beat) this.#known.set(id, { ...status, id, lastHeard: this.#heartbeats });
      this.#hadWorker ||= status.ready;
    }
  }

  /** Says what is amiss, and throws if the run has no hope of a worker. */
  heartbeat(): void {
    this.#heartbeats++;
    this.#heartbeatsWithoutWorker = this.needed && this.willing.length === 0 ? this.#heartbeatsWithoutWorker + 1 : 0;
    const refusals = this.#alive.flatMap(({ name, refusal }) => (refusal === undefined ? [] : `Worker ${quote(name)} refuses the run: ${refusal}.`));
    const overdue = !this.#hadWorker && this.#heartbeatsWithoutWorker * HEARTBEAT_MS >= this.startMs;
    if (overdue && refusals.length > 0) throw new InputError(refusals[0]);
    if (overdue) throw new Error(`No worker came within ${this.startMs / 1000} s to Redis at ${this.label}. Start \`coalition worker\` with the same URL.`);
    for (const refusal of refusals.filter((refusal) => !this.#reported.has(refusal))) {
      this.#reported.add(refusal);
      this.notify(refusal);
    }
    if (this.#heartbeatsWithoutWorker === NOTICE_HEARTBEATS) this.notify(`No workers are at work on this run at ${this.label}. Waiting for one.`);
  }
}
