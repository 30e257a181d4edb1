// Scores coalitions on one thread: from the cache, or else by a call of the game's function.
import { Calls, flushLogs } from "../../dcvc/calls.js";
import { failedCall, type FunctionSpec, type GameDefinition } from "../../game/function.js";
import { badValue, isValidValue, type Sign } from "../../game/values.js";
import { type CacheMemory, ValueCache } from "./cache.js";
import type { Coalition } from "./structure.js";

export interface Scoring {
  spec: FunctionSpec;
  sign: Sign;
  cache: CacheMemory;
  /** The most calls that one thread has under way. */
  concurrency: number;
  /** After this many calls, a coalition that is not in the cache counts as forbidden. */
  maxCalls: number;
}

const CHECK_MS = 4;

export class Scorer {
  calls = 0;
  /** How many coalitions it pays to ask for at once: one, until the function returns a promise. */
  width = 1;
  readonly #cache: ValueCache;
  readonly #promised: Calls;
  /** The coalitions that wait for each promise, by their members, and what the promises gave in that order. */
  readonly #waiting = new Map<string, Coalition[]>();
  readonly #answers: number[] = [];
  #nextCheck = 0;
  #checkIsDue = false;

  constructor(
    readonly terms: Scoring,
    readonly definition: GameDefinition,
    readonly proceed: () => boolean | Promise<boolean>,
  ) {
    this.#cache = new ValueCache(terms.cache);
    this.#promised = new Calls(terms.spec, (slot, value) => (this.#answers[slot] = value), proceed);
  }

  /** Scores those that have no faults. A promise comes only where there is a wait, and resolves with false if it was stopped. */
  score(coalitions: readonly Coalition[]): true | Promise<boolean> {
    const next = this.#ask(coalitions, 0);
    return (next === coalitions.length && this.#waiting.size === 0) || this.#finish(coalitions, next);
  }

  close(): Promise<void> {
    this.#promised.close();
    return flushLogs(this.terms.spec);
  }

  /** Goes on until it has to wait, and returns how far it got. */
  #ask(coalitions: readonly Coalition[], next: number): number {
    for (; next < coalitions.length && !this.#checkIsDue && this.#promised.underWay < this.terms.concurrency; next++) {
      const coalition = coalitions[next];
      if (coalition.faults > 0) continue;
      const value = this.#cache.get(coalition.members);
      if (Number.isNaN(value)) this.#call(coalition);
      else this.#grade(coalition, value);
    }
    return next;
  }

  #call(coalition: Coalition): void {
    const { spec, sign, concurrency, maxCalls } = this.terms;
    const { members } = coalition;
    if (this.#waiting.size > 0 && this.#waiting.get(members.join())?.push(coalition)) return;
    if (this.calls >= maxCalls) return this.#grade(coalition, -sign * Infinity);
    this.calls++;
    let result;
    try {
      result = this.definition.value(members.slice());
    } catch (cause) {
      throw failedCall(cause, members, spec.names, spec.module);
    }
    this.#checkIsDue = performance.now() >= this.#nextCheck;
    if (typeof result === "number" && !Number.isNaN(result)) return this.#learn(coalition, result);
    this.#promised.expect(this.#waiting.size, result, members);
    this.#waiting.set(members.join(), [coalition]);
    this.width = 2 * concurrency;
  }

  async #finish(coalitions: readonly Coalition[], next: number): Promise<boolean> {
    for (; next < coalitions.length; next = this.#ask(coalitions, next)) {
      if (this.#checkIsDue) {
        await flushLogs(this.terms.spec);
        if (!(await this.proceed())) return false;
        this.#nextCheck = performance.now() + CHECK_MS;
        this.#checkIsDue = false;
      }
      if (!(await this.#promised.waitUntilBelow(this.terms.concurrency))) return false;
    }
    if (!(await this.#promised.waitUntilBelow(1))) return false;
    [...this.#waiting.values()].forEach((same, slot) => same.forEach((coalition) => this.#learn(coalition, this.#answers[slot])));
    this.#waiting.clear();
    return true;
  }

  #learn(coalition: Coalition, value: number): void {
    const { spec, sign } = this.terms;
    if (!isValidValue(value, sign)) throw badValue(value, coalition.members, spec.names, sign);
    this.#cache.add(coalition.members, value);
    this.#grade(coalition, value);
  }

  #grade(coalition: Coalition, value: number): void {
    const score = this.terms.sign * value;
    if (score === -Infinity) coalition.faults = coalition.members.length;
    else coalition.score = score;
  }
}
