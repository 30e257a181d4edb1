// Shares the time between the proof and the heuristic.
import { relativeGap } from "../../run/result.js";
import type { Run } from "../../run/run.js";
import type { Annealer } from "./annealer.js";
import { Outlook } from "./outlook.js";

/** The heuristic's time for each unit of the proof's. */
const RATIO = { confirmed: 0.03, stale: 0.2, narrowGap: 0.5, wideGap: 4 };
/** The best structure is confirmed by this many trials, and stale once the heuristic has worked this many times as long as it took. */
const CONFIRMATIONS = 3;
const STALE = 30;
/** A gap is wide if it is above this after this long, which makes a proof unlikely and the structure all that counts. */
const WIDE = { gap: 0.2, seconds: 0.5 };

export class Schedule {
  readonly #outlook: Outlook;
  #creditMs = 0;
  #last = performance.now();

  constructor(
    readonly annealer: Annealer | undefined,
    readonly run: Run,
  ) {
    this.#outlook = new Outlook(run);
  }

  /** Call it between steps of the proof. It runs the heuristic if that is due. */
  async share(): Promise<void> {
    const { annealer, run } = this;
    this.#outlook.review();
    if (!annealer) return;
    const due = performance.now() + this.#creditMs + (performance.now() - this.#last) * this.#ratio(annealer);
    while (performance.now() < due && !run.stopped()) {
      await annealer.improve();
      this.#outlook.review();
    }
    this.#last = performance.now();
    this.#creditMs = due - this.#last;
  }

  #ratio({ confirmations, work, workAtBest }: Annealer): number {
    const { best, ceiling, seconds } = this.run;
    if (confirmations >= CONFIRMATIONS) return RATIO.confirmed;
    if (best && work > STALE * workAtBest) return RATIO.stale;
    return seconds > WIDE.seconds && (!best || relativeGap(best.score, ceiling) > WIDE.gap) ? RATIO.wideGap : RATIO.narrowGap;
  }
}
