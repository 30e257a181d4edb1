// Runs rounds of the search over the candidates of one pass, and hands what they find to the run.
import { runTask } from "../../../wasm/job.js";
import type { Run } from "../../run/run.js";
import { type Catalog, staysHere } from "../forms/catalog.js";
import type { Pass } from "../prices/pass.js";
import { RECORD } from "../scans/records.js";
import { Candidates } from "./candidates.js";
import { type Round, searchTask, shareCutoff } from "./task.js";

/** A thread starts with room for lists of this many entries in all, and gets more if it runs out. */
const FIRST_LIST_ENTRIES = 2 ** 19;

/** The `expected` work decides whether threads are worth their start. */
export type Ask = Pick<Round, "floor" | "effort"> & Partial<Pick<Round, "enumerate" | "kept">> & { expected?: number };

export interface RoundResult {
  /** It has met or ruled out everything above its floor. */
  done: boolean;
  /** It needs more candidates. */
  short: boolean;
  work: number;
}

export class CandidateSearch {
  candidates: Candidates;
  #depth: number;
  /** A list cannot be looked up, so its search pretends that the candidates are all there is. */
  readonly #reach: number[];

  /** Call `release` at the end. */
  constructor(
    readonly pass: Pass,
    readonly catalog: Catalog,
    readonly run: Run,
    readonly halted: () => boolean,
  ) {
    this.#reach = catalog.values ? pass.reach : pass.reach.map(() => Infinity);
    this.#depth = run.tuning.keep ? 2 : Math.min(pass.agents + 2, Math.max(4, Math.floor((FIRST_LIST_ENTRIES * RECORD) / pass.records.length)));
    this.candidates = this.#layOut();
  }

  release(): void {
    this.candidates.release();
  }

  /** `effort` is for all threads together. */
  async round(ask: Ask): Promise<RoundResult> {
    const { run, pass } = this;
    const { floor, effort, expected = effort, enumerate = 0, kept = [] } = ask;
    const { ref, placeholders } = this.candidates;
    const threads = Math.min(ref.threads, run.threadsFor(Math.min(effort, 2 * expected)));
    const round: Round = {
      candidates: ref, placeholders, filter: { ...pass.filter, limits: this.#reach }, ledger: pass.ledger, values: this.catalog.values,
      enumerate, kept, floor, top: run.top, grain: run.grain, effort: effort / threads, threads,
    };
    run.enter("searching");
    shareCutoff(ref, run.cutoff);
    const outcomes = await runTask(searchTask, round, {
      threads,
      stopped: this.halted,
      onMessage: (parts) => run.offer(parts) && shareCutoff(ref, run.cutoff),
    });
    for (const { nodes } of outcomes) run.count("nodes", nodes);
    if (outcomes.some(({ end }) => end === "out-of-room")) {
      this.#depth *= 2;
      const roomier = this.#layOut();
      this.release();
      this.candidates = roomier;
      return this.round(ask);
    }
    const done = outcomes.length > 0 && outcomes.every(({ end }) => end === "done");
    if (done && outcomes.some(({ chunks }) => chunks !== outcomes[0].chunks)) throw new Error("The threads of a search divided it differently. This is a bug.");
    return { done, short: outcomes.some(({ end }) => end === "short"), work: outcomes.reduce((sum, { work }) => sum + work, 0) };
  }

  #layOut(): Candidates {
    const threads = staysHere(this.catalog.values) ? 1 : this.run.threads;
    return Candidates.layOut(this.pass, this.#reach, this.run.cutoff, threads, this.#depth);
  }
}
