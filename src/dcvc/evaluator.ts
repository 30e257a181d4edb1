// One thread's part in an evaluation: it claims shares and calls the user's function on each of their coalitions.
import { failedCall, type FunctionSpec, type GameDefinition, openDefinition } from "../game/function.js";
import { permits, type Rules } from "../game/rules.js";
import { Shards, type ShardsRef } from "../wasm/shards.js";
import type { TaskContext, Task } from "../wasm/task.js";
import { Calls, flushLogs } from "./calls.js";
import { type Cursor, openCursor } from "./cursor.js";
import { Division } from "./division.js";
import type { SubList } from "./lists.js";

export interface Evaluation {
  spec: FunctionSpec;
  subLists: readonly SubList[];
  /** A table takes whole lists, by mask. An array takes the values in the order of visiting. */
  target: ShardsRef | Float64Array;
  /** Coalitions that these rules forbid are passed over. */
  rules?: Rules;
  /** A bit for each coalition in the order of visiting. Those that are set have their values already, and are passed over. */
  known?: Uint8Array;
  /** How many shares there are. A chunk is a share. */
  shares: number;
  /** The most calls that one thread has under way. */
  concurrency: number;
}

/** The clock costs more than a cheap function, so it is read after a burst of calls, which grows while they are quick. */
const MAX_BURST = 32;
const QUICK_MS = 0.1;
const CHECK_MS = 4;
/** A report wakes the calling thread, which then takes a core from a worker. */
const REPORT_MS = 40;

class Evaluator {
  /** The coalitions that are evaluated or passed over. */
  done = 0;
  readonly #cursor: Cursor;
  readonly #table: Shards | undefined;
  readonly #calls: Calls;
  #position = 0;
  #posted = 0;
  #nextCheck = 0;
  #nextReport = 0;

  constructor(
    readonly work: Evaluation,
    readonly definition: GameDefinition,
    readonly context: TaskContext<number>,
  ) {
    this.#table = "memories" in work.target ? Shards.open(work.target, context) : undefined;
    this.#cursor = openCursor(work.spec.agents, this.#table !== undefined);
    this.#calls = new Calls(work.spec, (slot, value) => this.#store(slot, value), () => performance.now() < this.#nextCheck || this.#check());
  }

  async run(): Promise<void> {
    const { subLists, shares } = this.work;
    const division = new Division(subLists, shares);
    try {
      for (let chunkIndex: number; (chunkIndex = this.context.nextChunk()) < shares; ) {
        let start = 0;
        for (const [i, pieces] of division.shareOf(chunkIndex).entries()) {
          for (const piece of pieces) if (!(await this.#walk(piece, start + Number(subLists[i].last - piece.last)))) return;
          start += Number(subLists[i].count);
        }
      }
      await this.#calls.waitUntilBelow(1);
    } finally {
      this.#calls.close();
      this.#report();
      await flushLogs(this.work.spec);
    }
  }

  /** Resolves with false if it was stopped. */
  async #walk(piece: SubList, position: number): Promise<boolean> {
    const { concurrency } = this.work;
    this.#cursor.seek(piece);
    this.#position = position;
    let then = performance.now();
    for (let left = Number(piece.count), burst = 1; left > 0; ) {
      left -= this.#burst(Math.min(burst, left));
      const now = performance.now();
      burst = now - then < QUICK_MS ? Math.min(2 * burst, MAX_BURST) : 1;
      then = now;
      if (now >= this.#nextCheck && !(await this.#check())) return false;
      if (this.#calls.underWay >= concurrency && !(await this.#calls.waitUntilBelow(concurrency))) return false;
    }
    return true;
  }

  /** Visits up to `most` coalitions, and returns how many. */
  #burst(most: number): number {
    const { definition, work } = this;
    const { rules, known, concurrency } = work;
    const cursor = this.#cursor;
    let visited = 0;
    for (; visited < most && this.#calls.underWay < concurrency; visited++) {
      cursor.advance();
      const position = this.#position++;
      const slot = this.#table ? cursor.mask : position;
      const members = cursor.members();
      if ((known && known[position >> 3] & (1 << (position & 7))) || (rules && !permits(rules, members))) {
        this.done++;
        continue;
      }
      let result;
      try {
        result = definition.value(members);
      } catch (cause) {
        throw failedCall(cause, cursor.members(), work.spec.names, work.spec.module);
      }
      if (typeof result === "number" && !Number.isNaN(result)) this.#store(slot, result);
      else this.#calls.expect(slot, result, cursor.members());
    }
    return visited;
  }

  #store(slot: number, value: number): void {
    if (this.#table) this.#table.set(slot, value);
    else (this.work.target as Float64Array)[slot] = value;
    this.done++;
  }

  #report(): void {
    if (this.done === this.#posted) return;
    this.context.post(this.done - this.#posted);
    this.#posted = this.done;
    this.#nextReport = performance.now() + REPORT_MS;
  }

  /** Reports progress, lets the event loop turn, and resolves with whether to go on. */
  async #check(): Promise<boolean> {
    if (performance.now() >= this.#nextReport) this.#report();
    await flushLogs(this.work.spec);
    const going = await this.context.proceed();
    this.#calls.throwIfFailed();
    this.#nextCheck = performance.now() + CHECK_MS;
    return going;
  }
}

/** Its messages count the coalitions done since the last one, and its output counts them all. */
export const evaluationTask: Task<Evaluation, number, number> = {
  name: "evaluate",
  async run(work, context) {
    const evaluator = new Evaluator(work, await openDefinition(work.spec), context);
    await evaluator.run();
    return evaluator.done;
  },
};
