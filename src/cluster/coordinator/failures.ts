// Decides when failed jobs end a run: only once no worker is left that might do better.
import { InputError, quote } from "../../errors.js";
import { backoffMs, Failure, tryRead } from "../protocol.js";
import type { Workers } from "./workers.js";

const ATTEMPTS = 3;

interface History {
  readonly attempts: Failure[];
  readonly firstAt: number;
}

const sentence = (text: string): string => text.replace(/\.?$/, ".");

export class Failures {
  /** By job, until it succeeds. */
  readonly #jobs = new Map<string, History>();
  readonly #reportedWorkers = new Set<string>();

  constructor(
    readonly workers: Workers,
    readonly retryMs: number,
    readonly notify: (notice: string) => void,
  ) {}

  /** Throws if the reason is BullMQ's own, as for a job that has outlived too many workers. */
  add(job: string, reason: string): void {
    const failure = tryRead(Failure, reason);
    if (!failure) throw new Error(`Job ${job} failed: ${sentence(String(reason))}`);
    if (!this.#jobs.has(job)) this.#jobs.set(job, { attempts: [], firstAt: performance.now() });
    this.#jobs.get(job)!.attempts.push(failure);
    if (this.#reportedWorkers.has(failure.worker)) return;
    this.#reportedWorkers.add(failure.worker);
    this.notify(`Job ${job} failed on worker ${quote(failure.name)}, and is queued again: ${sentence(failure.message)}`);
  }

  forget(job: string): void {
    this.#jobs.delete(job);
  }

  /** Throws if every worker keeps failing, or if one job has failed on every worker and for longer than a passing fault. */
  throwIfHopeless(): void {
    const { willing } = this.workers;
    if (willing.length === 0) return;
    const allFailing = willing.every(({ failures }) => failures >= ATTEMPTS);
    const patienceMs = backoffMs(1, this.retryMs) + backoffMs(2, this.retryMs);
    for (const [job, { attempts, firstAt }] of this.#jobs) {
      const failedOnAll = willing.every(({ id }) => attempts.some(({ worker }) => worker === id));
      const lasting = attempts.length >= ATTEMPTS && performance.now() - firstAt >= patienceMs;
      if (!allFailing && !(failedOnAll && lasting)) continue;
      const { name, message, badInput } = attempts.at(-1)!;
      throw new (badInput ? InputError : Error)(`${message}\nJob ${job} failed in this way on worker ${quote(name)}, and no worker does better.`);
    }
  }
}
