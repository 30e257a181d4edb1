// What the steps of one call of `payoffs` share: the clock, the reports of progress, and the notes.
import type { Game } from "../game/game.js";
import type { SolveOptions } from "../solver/run/options.js";
import type { Progress, Result } from "../solver/run/result.js";
import { Run } from "../solver/run/run.js";
import { explain, isLack, type Outcome } from "./outcome.js";

const MAX_LIKE_NOTES = 10;

export class Steps {
  readonly notes = new Set<string>();
  /** Once there is one, reports of progress show it. */
  result: Result | undefined;
  readonly #started = performance.now();
  readonly #notices = new Set<string | undefined>();

  constructor(readonly options: SolveOptions) {}

  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  /** The options for a step that may take this part of the time that is left. */
  optionsFor(part = 1): SolveOptions {
    const { timeLimit, onProgress } = this.options;
    const report = ({ notice, ...progress }: Progress): void => {
      const { value, bound, gap, coalitions } = this.result ?? progress;
      const fresh = notice !== undefined && !this.#notices.has(notice);
      this.#notices.add(notice);
      onProgress!({ ...progress, value, bound, gap, coalitions, seconds: this.seconds, ...(fresh && { notice }) });
    };
    return { ...this.options, timeLimit: timeLimit && part * Math.max(0, timeLimit - this.seconds), onProgress: onProgress && report };
  }

  /** Has `work` use a run of its own, which frees what it held as soon as the step ends. */
  async run<Answer>(game: Game, work: (run: Run) => Promise<Answer>, { constrained = true, part = 1 } = {}): Promise<Answer> {
    const options = this.optionsFor(part);
    const { minimize, threads, timeLimit, maxMemory, signal, onProgress, tuning } = options;
    const run = new Run(game, constrained ? options : { minimize, threads, timeLimit, maxMemory, signal, onProgress, tuning });
    try {
      run.enter("scanning");
      return await work(run);
    } finally {
      run.close();
    }
  }

  /** The answer, or else null and a note. */
  accept<Answer>(outcome: Outcome<Answer>, subject: string): Answer | null {
    if (outcome === null) this.notes.add(`Some payoffs are missing because ${this.stopCause}.`);
    else if (isLack(outcome)) this.notes.add(explain(subject, outcome));
    else return outcome;
    return null;
  }

  /** Of the notes that start like this, one for each coalition, keeps the first few. */
  shortenNotes(start: string): void {
    const surplus = [...this.notes].filter((note) => note.startsWith(start)).slice(MAX_LIKE_NOTES);
    for (const note of surplus) this.notes.delete(note);
    if (surplus.length > 0) this.notes.add(`The like holds for ${surplus.length} more of the structure's coalitions.`);
  }

  get stopCause(): string {
    return this.options.signal?.aborted ? "the work was stopped" : "the time limit was reached";
  }
}
