// The calls of an async function that one thread has under way.
import { failedCall, type FunctionSpec, isPromise } from "../game/function.js";
import { badValue } from "../game/values.js";
import { node } from "../wasm/platform.js";

const DEFAULT_CONCURRENCY = 16;
const POLL_MS = 8;

/** The most threads that may call the function. */
export function callingThreads({ concurrency = Infinity }: FunctionSpec, threads: number): number {
  return Math.min(threads, concurrency);
}

export function callsPerThread({ concurrency = DEFAULT_CONCURRENCY }: FunctionSpec, threads: number): number {
  return Math.max(1, Math.floor(concurrency / threads));
}

/** What a function logs in a worker leaves only as the event loop turns, and is lost if the process exits first. */
export async function flushLogs({ module }: FunctionSpec): Promise<void> {
  if (!node || module === undefined) return;
  for (const stream of [node.stdout, node.stderr]) if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
}

export class Calls {
  underWay = 0;
  #failure: { error: unknown } | undefined;
  #closed = false;
  #wake: (() => void) | undefined;
  /** Wakes a thread that waits for a promise, which may never settle, to see whether it should stop. */
  #alarm: ReturnType<typeof setInterval> | undefined;

  constructor(
    readonly spec: FunctionSpec,
    readonly store: (slot: number, value: number) => void,
    readonly proceed: () => boolean | Promise<boolean>,
  ) {}

  /** Takes a result that is not a number, and stores what it resolves with. Throws unless it is a promise. */
  expect(slot: number, result: unknown, members: number[]): void {
    const { names, module } = this.spec;
    if (!isPromise(result)) throw badValue(result, members, names);
    const settle = (error?: Error): void => {
      if (error) this.#failure ??= { error };
      this.underWay--;
      this.#wake?.();
    };
    this.underWay++;
    Promise.resolve(result).then(
      (value) => {
        if (typeof value !== "number" || Number.isNaN(value)) return settle(badValue(value, members, names));
        if (!this.#closed) this.store(slot, value);
        settle();
      },
      (cause) => settle(failedCall(cause, members, names, module)),
    );
  }

  /** Resolves with false if it was stopped. */
  async waitUntilBelow(calls: number): Promise<boolean> {
    while (this.underWay >= calls && !this.#failure) {
      this.#alarm ??= setInterval(() => this.#wake?.(), POLL_MS);
      await new Promise<void>((resolve) => (this.#wake = resolve));
      if (!(await this.proceed())) return false;
    }
    this.throwIfFailed();
    return true;
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure.error;
  }

  /** Calls that are still under way must not write to memory that a later solve has taken over. */
  close(): void {
    this.#closed = true;
    clearInterval(this.#alarm);
  }
}
